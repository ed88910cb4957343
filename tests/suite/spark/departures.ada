--  Each procedure is right by the standard, and raises an exception when GNAT 12 has compiled it.
--  The comment before it is a part of the warning that it draws.

--  divisor is negative
procedure Negative_Divisor is
   A : Big_Integer := 7;
   B : Big_Integer := -3;
begin
   pragma Assert (A mod B = -2);
end Negative_Divisor;

--  wrong sign
procedure Even_Power is
   A : Big_Integer := -2;
begin
   pragma Assert (A ** 2 = 4);
end Even_Power;

--  `From_Big_Integer`
procedure Wide_Result is
   type Word is mod 2 ** 64;
   package Words is new Unsigned_Conversions (Word);
   X : Word := Word'Last;
begin
   X := Words.From_Big_Integer (Words.To_Big_Integer (X));
end Wide_Result;

--  characters from 128 on
procedure High_Character is
   procedure P (C : Character) is
   begin
      pragma Assert (Character'Max (C, 'a') = C);
   end P;
begin
   P (Character'Val (161));
end High_Character;

--  representation with gaps
procedure Index_With_Gaps is
   type Step is (Low, Mid, Top);
   for Step use (1, 10, 100);
   type Row is array (Step range <>) of Integer;
   procedure P (X : Row) is
   begin
      pragma Assert (X (Low .. Mid) & X (Top) = X);
   end P;
begin
   P ((1, 2, 3));
end Index_With_Gaps;

--  bounds of its target
procedure Delta_That_Slides is
   type Row is array (Positive range <>) of Integer;
   A : Row (1 .. 2) := (1, 2);
   B : Row (3 .. 4);
begin
   B := (A with delta 1 => 9);
end Delta_That_Slides;

--  first index 1
procedure Static_String is
   Key : constant String (7 .. 8) := "ab";
   function First (X : String) return Integer is (X'First);
begin
   pragma Assert (First (String (Key)) = 7);
end Static_String;

--  `Size` of its index
procedure Cramped_Bounds is
   type Byte is range 0 .. 255 with Size => 8;
   type Row is array (Byte range <>) of Integer;
   function Count (X : Row) return Integer is (X'Length);
   procedure P (Last : Byte'Base) is
      A : Row (0 .. 3) := (others => 0);
   begin
      pragma Assert (Count (A (0 .. Last)) = 0);
   end P;
begin
   P (-1);
end Cramped_Bounds;

--  subtype of the first
procedure Converted_Conditional is
   procedure P (C : Boolean; A : Positive; B : Integer) is
      X : Long_Integer := Long_Integer (if C then A else B);
   begin
      null;
   end P;
begin
   P (False, 1, -1);
end Converted_Conditional;

--  has just assigned
procedure Folded_Loop_Entry is
   procedure P (N : in out Integer) is
   begin
      for I in 1 .. 1 loop
         N := 1;
         pragma Loop_Invariant (N'Loop_Entry = 3);
      end loop;
   end P;
   N : Integer := 3;
begin
   P (N);
end Folded_Loop_Entry;

--  again in each round
procedure Moving_Slice is
   A : String := "abc";
   N : Integer := 3;
   C : Character;
begin
   for E of A (1 .. N) loop
      N := 1;
      C := E;
   end loop;
end Moving_Slice;

--  did not overlap its target
procedure Chosen_Slice is
   procedure P (B : Boolean; A : in out String) is
      C : String (1 .. 4) := A;
   begin
      C (2 .. 4) := (if B then C (1 .. 3) else C (2 .. 4));
      pragma Assert (C = "aabc");
   end P;
   A : String := "abcd";
begin
   P (True, A);
end Chosen_Slice;

--  rename that variable
procedure Renamed_Sum is
   function One return Integer is begin return 1; end One;
   X : Integer := One;
   R : Integer renames Integer'(X + 0);
begin
   X := 2;
   pragma Assert (R = 1);
end Renamed_Sum;

--  lower-case digit
procedure Lower_Case_Literal is
   X : Big_Integer := 16#ff#;
begin
   pragma Assert (X = 255);
end Lower_Case_Literal;

--  small packed array
procedure Packed_Slice is
   type Digit is mod 8;
   type Row is array (1 .. 20) of Digit;
   pragma Pack (Row);
   X : Row := (for I in 1 .. 20 => Digit'Mod (I));
begin
   X (2 .. 20) := X (1 .. 19);
   pragma Assert (X (15) = 6);
end Packed_Slice;

--  packed row again
procedure Packed_Argument is
   type Row is array (1 .. 3) of Boolean with Pack;
   X : array (1 .. 2) of Row := (others => (others => False));
   I : Integer := 1;
   procedure P (Y : out Boolean) is
   begin
      I := 2;
      Y := True;
   end P;
begin
   P (X (I) (1));
   pragma Assert (X (1) (1));
end Packed_Argument;

--  miscounts
procedure Loop_Over_Gaps is
   type Step is (Low, Mid, Top);
   for Step use (1, 5, 9);
   Rounds, K : Integer := 0;
begin
   for S in Step loop
      pragma Loop_Invariant (K'Loop_Entry = K and Rounds = Step'Pos (S));
      Rounds := Rounds + 1;
   end loop;
   pragma Assert (Rounds = 3);
end Loop_Over_Gaps;

--  inherited operation
procedure Recoded_Argument is
   package Parent is
      type Light is (Red, Amber, Green);
      function Place (X : Light) return Integer is (Light'Pos (X));
   end Parent;
   type Signal is new Parent.Light;
   for Signal use (2, 3, 4);
   S : Signal := Amber;
begin
   pragma Assert (Place (S) = 1);
end Recoded_Argument;

--  inherited operation
procedure Repacked_Result is
   package Parent is
      type Pair is record Flag : Boolean; Count : Integer; end record;
      function Make return Pair is (True, 77);
   end Parent;
   type Tight is new Parent.Pair with Pack;
   T : Tight := Make;
begin
   pragma Assert (T.Count = 77);
end Repacked_Result;

--  another code than 0
procedure Recoded_False is
   type Flag is new Boolean;
   for Flag use (3, 6);
   F : Flag := False;
begin
   pragma Assert ((if F then 10 else 20) = 20);
end Recoded_False;

--  even if the range is empty
procedure Empty_Choice is
   type Row is array (Positive range <>) of Integer;
   type Ring is mod 8;
   function Zero return Ring is begin return 0; end Zero;
   A : Row (1 .. 3) := (1, 2, 3);
   M : Ring := Zero;
begin
   A := (A with delta 2 .. Ring'Pos (M) => 0);
end Empty_Choice;

--  from 128 on
procedure High_Successor is
   C : Character := Character'Val (127);
   N : Integer := 0;
begin
   for I in C .. Character'Succ (C) loop N := 1; end loop;
end High_Successor;

--  in 64 bits
procedure Long_Index is
   type Long is range -2 ** 100 .. 2 ** 100;
   type Row is array (Long range <>) of Integer;
   N : Integer := 1;
   A : Row := N & N;
begin
   pragma Assert (A'Length = 2);
end Long_Index;

--  just assigned
procedure Followed_Constant is
   X : Integer := 3;
   Y : Integer;
begin
   for I in 1 .. 2 loop
      Y := 1;
      X := Y;
      pragma Loop_Invariant (X'Loop_Entry = 3);
   end loop;
end Followed_Constant;

--  again in each round
procedure Renamed_Bound is
   A : String := "abc";
   N : Integer := 3;
   R : Integer renames N;
   C : Character := ' ';
begin
   for E of A (1 .. R) loop N := 1; C := E; end loop;
end Renamed_Bound;
