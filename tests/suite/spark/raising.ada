--  Each procedure raises an exception under GNAT, by one of Ada's finer rules. The comment before it is the kind of failure
--  that `run` reports, or the code of the error that refuses it.

--  precondition
procedure Old_Of_A_Function is
   pragma Unevaluated_Use_Of_Old (Allow);
   N : Integer := 0;
   function F return Integer is (10 / N) with Pre => N > 0;
   procedure P with Post => N = 0 or else F'Old > 0 is
   begin
      null;
   end P;
begin
   P;
end Old_Of_A_Function;

--  range
procedure Position_Of_A_Length is
   type S is range 0 .. 10;
   procedure P (A : String) is
      X : Integer := S'Pos (A'Length);
   begin
      null;
   end P;
begin
   P ((1 .. 300 => 'a'));
end Position_Of_A_Length;

--  overflow
procedure Length_In_An_Index_Range is
   procedure P (A : String) is
      type V is array (1 .. A'Length * 2 ** 30 / 2 ** 29) of Integer;
      X : V := (others => 0);
   begin
      null;
   end P;
begin
   P ("abcd");
end Length_In_An_Index_Range;

--  range
procedure Length_In_A_Subtype is
   type S is range 0 .. 10;
   procedure P (A : String) is
   begin
      pragma Assert (A'Length not in S);
   end P;
begin
   P ((1 .. 300 => 'a'));
end Length_In_A_Subtype;

--  range
procedure Length_Among_Choices is
   type S is range 0 .. 10;
   X : S := 1;
   procedure P (A : String) is
   begin
      pragma Assert (A'Length not in X);
   end P;
begin
   P ((1 .. 300 => 'a'));
end Length_Among_Choices;

--  range
procedure Check_In_A_Later_Choice is
   type R is record
      A : Positive;
   end record;
   X : R := (A => 1);
   Z : Integer := 0;
begin
   pragma Assert (X in (A => 1) | (A => Z));
end Check_In_A_Later_Choice;

--  overflow
procedure Static_Bound_Of_A_Dynamic_Subtype is
   N : Integer := 1;
   subtype S is Integer range N .. Integer'Last;
begin
   N := (S'Last + 1) / 2;
end Static_Bound_Of_A_Dynamic_Subtype;

--  overflow
procedure Bound_From_A_Function is
   function F return Integer is (Integer'Last);
   subtype S is Integer range 1 .. F;
   X : Integer;
begin
   X := (S'Last + 1) / 2;
end Bound_From_A_Function;

--  overflow
procedure Deferred_Constant is
   package P is
      C : constant Integer;
   private
      C : constant Integer := Integer'Last;
   end P;
   X : Integer;
begin
   X := (P.C + 1) / 2;
end Deferred_Constant;

--  overflow
procedure Attribute_Of_A_Dynamic_Subtype is
   N : Integer := Integer'Last;
   subtype D is Integer range 1 .. N;
   X : Integer;
begin
   X := (D'Max (Integer'Last, 1) + 1) / 2;
end Attribute_Of_A_Dynamic_Subtype;

--  overflow
procedure Constant_Of_A_Dynamic_Subtype is
   N : Integer := Integer'Last;
   subtype D is Integer range 1 .. N;
   subtype S is D range 1 .. Integer'Last;
   C : constant S := Integer'Last;
   X : Integer;
begin
   X := (C + 1) / 2;
end Constant_Of_A_Dynamic_Subtype;

--  overflow
procedure Array_Bound_From_A_Function is
   function F return Integer is (Integer'Last);
   A : String (F .. F) := "a";
   X : Integer;
begin
   X := (A'Last + 1) / 2;
end Array_Bound_From_A_Function;

--  overflow
procedure Bound_Of_A_Renamed_Slice is
   A : String (Integer'Last .. Integer'Last) := "a";
   B : String renames A (Integer'Last .. Integer'Last);
   X : Integer;
begin
   X := (B'Last + 1) / 2;
end Bound_Of_A_Renamed_Slice;

--  overflow
procedure Case_With_One_Alternative is
   Z : Integer := 0;
   X : Integer := (case Z is when others => Integer'Last) + 1 - 1;
begin
   null;
end Case_With_One_Alternative;

--  range
procedure Empty_String_At_The_First_Value is
   type V is array (Integer range <>) of Character;
   N : Integer := Integer'First;
   subtype I is Integer range N .. 0;
   type W is array (I range <>) of Character;
   X : W (-1 .. 0) := "ab";
begin
   pragma Assert (X /= "");
end Empty_String_At_The_First_Value;

--  range
procedure Choices_In_An_Empty_Aggregate is
   type M is array (Positive range <>, Positive range <>) of Integer;
   Z : Integer := 0;
   X : M := (1 .. Z => (Z .. 3 => 0));
begin
   null;
end Choices_In_An_Empty_Aggregate;

--  index
procedure Component_With_No_Data is
   type E is null record;
   type R is record
      A : Integer;
      B : E;
   end record;
   type V is array (1 .. 2) of R;
   X : V := (others => (0, (null record)));
   I : Integer := 3;
   Y : E;
begin
   Y := X (I).B;
end Component_With_No_Data;

--  index
procedure Base_Of_A_Delta is
   type V is array (Integer range <>) of Integer;
   A : V (5 .. 6) := (0, 0);
begin
   A := ((1, 2) with delta 5 => 1);
end Base_Of_A_Delta;

--  unsupported
procedure Loop_Over_A_Qualification is
   type V is array (1 .. 2) of Integer;
   A : V := (1, 1);
begin
   for E of V'(A) loop
      A (2) := 0;
      pragma Assert (E = 1);
   end loop;
end Loop_Over_A_Qualification;

--  unsupported
procedure Loop_Over_A_Conversion is
   type V is array (1 .. 2) of Integer;
   A : V := (1, 1);
begin
   for E of V (A) loop
      A (2) := 0;
      pragma Assert (E = 1);
   end loop;
end Loop_Over_A_Conversion;

--  unsupported
procedure Renamed_Qualification is
   A : String := "abc";
   R : String renames String'(A);
begin
   A (3) := 'z';
   pragma Assert (R (3) = 'c');
end Renamed_Qualification;

--  unsupported
procedure Renamed_Conditional is
   A, B : String := "aa";
   C : Boolean := True;
   R : String renames String'(if C then A else B);
begin
   A (2) := 'b';
   pragma Assert (R (2) = 'a');
end Renamed_Conditional;

--  aliasing
procedure Alias_Through_Sliding is
   type R is array (1 .. 50) of Integer;
   type V is array (Integer range <>) of R;
   subtype W is V (2 .. 3);
   A : V (1 .. 2) := (others => (others => 0));
   procedure P (X : R; Y : in out R) is
   begin
      Y (1) := 1;
      pragma Assert (X (1) = 0);
   end P;
begin
   P (W (A) (2), A (1));
end Alias_Through_Sliding;

--  assertion
procedure Name_Of_A_Block is
   type R is record
      X : Integer;
   end record;
   B : R := (X => 1);
begin
   declare
   begin
      B : declare
         X : Integer := 0;
      begin
         pragma Assert (B.X = 1);
      end B;
   end;
end Name_Of_A_Block;

--  assertion
procedure Name_Of_A_Loop is
   package B is
      X : Integer := 1;
   end B;
   procedure P is
   begin
      B : for X in 0 .. 0 loop
         pragma Assert (B.X = 1);
      end loop B;
   end P;
begin
   P;
end Name_Of_A_Loop;

--  assertion
procedure Function_Hides_A_Literal is
   type E is (A, B);
   procedure Q is
      function A return E is (B);
      procedure R is
         type F is (A, C);
         X : E := A;
      begin
         pragma Assert (X /= B);
      end R;
   begin
      R;
   end Q;
begin
   Q;
end Function_Hides_A_Literal;

--  assertion
procedure Private_Function_In_Use is
   package A is
   private
      function F return Integer is (1);
   end A;
   package B is
      function F return Integer is (2);
   end B;
   use A, B;
begin
   pragma Assert (F = 1);
end Private_Function_In_Use;

--  assertion
procedure Use_All_Type is
   package A is
      type K is range 1 .. 2;
      function F (X : Integer) return Integer is (1);
   end A;
   package B is
      function F (X : Integer) return Integer is (2);
   end B;
   use all type A.K;
   use B;
begin
   pragma Assert (F (0) = 1);
end Use_All_Type;

--  assertion
procedure Private_Operation_Is_Not_Inherited is
   package A is
      type K is range 1 .. 2;
   private
      function F (X : K) return Integer is (1);
   end A;
   type D is new A.K;
   package B is
      function F (X : D) return Integer is (2);
   end B;
   use B;
begin
   pragma Assert (F (D'(1)) = 1);
end Private_Operation_Is_Not_Inherited;

--  assertion
procedure Overriding_Is_Inherited is
   package P is
      type A is range 0 .. 9;
      function F (X : A) return Integer is (1);
      type B is new A;
      overriding function F (X : B) return Integer is (2);
   end P;
   type C is new P.B;
   X : C := 0;
begin
   pragma Assert (F (X) = 1);
end Overriding_Is_Inherited;

--  unsupported
procedure Overriding_In_A_Body is
   package A is
      type K is range 1 .. 2;
      function F (X : K) return Integer is (1);
   end A;
   package B is
      type D is new A.K;
      procedure P;
   end B;
   package body B is
      function F (X : D) return Integer is (2);
      procedure P is
      begin
         pragma Assert (B.F (D'(1)) = 1);
      end P;
   end B;
begin
   B.P;
end Overriding_In_A_Body;

--  assertion
procedure Expanded_Name_Before_An_Overriding is
   package A is
      type K is range 1 .. 2;
      function F (X : K) return Integer is (1);
   end A;
   type D is new A.K;
   procedure P is
   begin
      pragma Assert (Expanded_Name_Before_An_Overriding.F (D'(1)) = 2);
   end P;
   function F (X : D) return Integer is (2);
begin
   P;
end Expanded_Name_Before_An_Overriding;

--  unsupported
procedure Contract_Sees_A_Later_Name is
   X : Integer := 1;
   procedure P is
      function Q return Integer is (1) with Pre => X = 1;
      X : Integer := 2;
      Y : Integer := Q;
   begin
      null;
   end P;
begin
   P;
end Contract_Sees_A_Later_Name;

--  unsupported
procedure Contract_Is_Frozen_By_A_Body is
   X : Integer := 1;
   procedure P is
      procedure Q with Pre => X = 2;
      procedure Q is
      begin
         null;
      end Q;
      X : Integer := 2;
   begin
      Q;
   end P;
begin
   P;
end Contract_Is_Frozen_By_A_Body;

--  assertion
procedure Initial_Condition_Before_The_Private_Part is
   N : Integer := 0;
   package P with Initial_Condition => N = 1 is
   private
      N : Integer := 1;
   end P;
   package body P is
   end P;
begin
   null;
end Initial_Condition_Before_The_Private_Part;

--  initialisation
procedure Call_Before_The_Body is
   function F return Integer;
   X : Integer := F;
   function F return Integer is
   begin
      return 1;
   end F;
begin
   null;
end Call_Before_The_Body;

--  initialisation
procedure Call_Before_The_Completion is
   function F return Integer;
   function G return Integer is
   begin
      return F;
   end G;
   X : Integer := G;
   function F return Integer is (1);
begin
   null;
end Call_Before_The_Completion;

--  initialisation
procedure Expression_Before_The_Completion is
   function F return Integer;
   function G return Integer is (F + 1);
   X : Integer := G;
   function F return Integer is (1);
begin
   null;
end Expression_Before_The_Completion;

--  initialisation
procedure Precondition_Before_The_Completion is
   function F return Boolean;
   function G return Integer with Pre => F is
   begin
      return 1;
   end G;
   X : Integer := G;
   function F return Boolean is (True);
begin
   null;
end Precondition_Before_The_Completion;

--  unsupported
procedure Postcondition_Calls_Its_Function is
   function F (X : Integer) return Integer is (X) with Post => F'Result = F (X);
   Y : Integer := F (1);
begin
   null;
end Postcondition_Calls_Its_Function;

--  range
procedure Position_Past_128_Bits is
   type U is mod 2 ** 128;
   procedure P (X : U) is
   begin
      pragma Assert (U'Pos (X) > 0);
   end P;
begin
   P (U'Last);
end Position_Past_128_Bits;

--  range
procedure Length_In_A_Later_Choice is
   type S is range 0 .. 10;
   procedure P (X : S; A : String) is
   begin
      pragma Assert (X in 1 | A'Length);
   end P;
begin
   P (1, (1 .. 300 => 'a'));
end Length_In_A_Later_Choice;

--  overflow
procedure Power_In_The_Range_Of_A_Loop is
   procedure P (N : Integer) is
   begin
      for I in 2 ** N / 2 ** 30 .. 3 loop
         null;
      end loop;
   end P;
begin
   P (31);
end Power_In_The_Range_Of_A_Loop;

--  overflow
procedure Length_In_The_Range_Of_A_Quantifier is
   procedure P (A : String) is
   begin
      pragma Assert (for all I in 2 ** 30 * A'Length / 2 ** 30 .. 4 => I = 4);
   end P;
begin
   P ("abcd");
end Length_In_The_Range_Of_A_Quantifier;

--  assertion
procedure Literals_Beside_A_Conditional is
   type M is mod 256;
   X : M := 128;
   C : Boolean := True;
begin
   pragma Assert ((if C then X else 0) = (255 + 1) / 2);
end Literals_Beside_A_Conditional;

--  overflow
procedure Bound_Of_A_Loop_Element is
   type R is array (Integer'Last .. Integer'Last) of Integer;
   A : array (1 .. 2) of R := (others => (others => 0));
   X : Integer;
begin
   for E of A loop
      X := (E'Last + 1) / 2;
   end loop;
end Bound_Of_A_Loop_Element;

--  overflow
procedure Old_Of_A_Constant is
   C : constant Integer := Integer'Last;
   procedure P with Post => (C'Old + 1) / 2 > 0 is
   begin
      null;
   end P;
begin
   P;
end Old_Of_A_Constant;

--  aliasing
procedure Alias_Through_A_Concatenation is
   procedure P (A : String; B : in out String) is
   begin
      B (1) := 'b';
      pragma Assert (A (1) = 'a');
   end P;
   X : String (1 .. 99) := (others => 'a');
   N : Integer := 0;
begin
   P (X (1 .. N) & X, X);
end Alias_Through_A_Concatenation;

--  assertion
procedure Private_Literal_Is_Not_Inherited is
   package P is
      type T is private;
      Last : constant T;
   private
      type T is (A, B);
      Last : constant T := B;
   end P;
   type D is new P.T;
   package Q is
      function A return D is (D (P.Last));
   end Q;
   use Q;
   X : D := A;
begin
   pragma Assert (X /= D (P.Last));
end Private_Literal_Is_Not_Inherited;

--  index
procedure Value_For_No_Cells is
   procedure P (A : String) is
      Copy : String (A'Range) := (others => A (A'First));
   begin
      null;
   end P;
begin
   P ("");
end Value_For_No_Cells;

--  unsupported
procedure Stubbed_Convention is
   procedure P with Convention => Stubbed;
   procedure P is null;
begin
   P;
end Stubbed_Convention;

--  unsupported
procedure Scalar_By_Reference is
   G : Integer := 0;
   procedure P (X : Integer) with Convention => COBOL;
   procedure P (X : Integer) is
   begin
      G := 1;
      pragma Assert (X = 0);
   end P;
begin
   P (G);
end Scalar_By_Reference;

--  unsupported
procedure Array_Without_Its_Bounds is
   type V is array (Integer range <>) of Integer;
   function First (A : V) return Integer;
   pragma Convention (C, First);
   function First (A : V) return Integer is
   begin
      return A'First;
   end First;
   X : Integer := First ((3 .. 4 => 0));
begin
   pragma Assert (X = 3);
end Array_Without_Its_Bounds;

--  overflow
procedure Bound_Of_A_Constant_That_Is_No_String is
   type V is array (Positive range <>) of Integer;
   C : constant V := 1 & 2;
   X : Integer;
begin
   X := C'Last + Integer'Last - Integer'Last;
end Bound_Of_A_Constant_That_Is_No_String;

--  overflow
procedure Dynamic_Attribute_In_A_Dead_Branch is
   N : Integer := 3;
   subtype S is Integer range 1 .. N;
begin
   N := (if True then 1 else S'Pos (1) / 0) + Integer'Last - Integer'Last;
end Dynamic_Attribute_In_A_Dead_Branch;

--  aliasing
procedure Alias_Through_An_Aggregate is
   type V is array (1 .. 50) of Integer;
   type M is array (1 .. 2) of V;
   A : V := (others => 0);
   procedure P (X : V; Y : in out V) is
   begin
      Y (1) := 1;
      pragma Assert (X (1) = 0);
   end P;
begin
   P (M'(A, A) (1), A);
end Alias_Through_An_Aggregate;

--  global
procedure Ignored_Package_Body is
   pragma Assertion_Policy (Ghost => Ignore);
   N : Integer := 0;
   procedure Set is begin N := 1; end Set;
   package Shadow with Ghost is end Shadow;
   package body Shadow is begin Set; end Shadow;
begin
   N := 1 / N;
end Ignored_Package_Body;

--  global
procedure Ignored_Renaming is
   pragma Assertion_Policy (Ghost => Ignore);
   N : Integer := 0;
   package Shadow with Ghost is R : Integer renames N; end Shadow;
begin
   Shadow.R := 1;
   N := 1 / N;
end Ignored_Renaming;

--  global
procedure Ignored_Call is
   pragma Assertion_Policy (Ghost => Ignore);
   type Pair is record A, B : Integer; end record;
   procedure Set (X : in out Integer) with Ghost is begin X := 1; end Set;
   X : Pair := (0, 0);
begin
   Set (X.A);
   X.B := 1 / X.A;
end Ignored_Call;
