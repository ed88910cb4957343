--  Scalars and fields, along every path and at the moment that is read.
--  == t.adb
procedure T (C : Boolean; N : Natural; Result : out Integer) is --! initialisation
   type Date is record Day : Integer; Month : Integer := 1; end record;
   Today, Later : Date;
   Both, One, Short, Maybe, Left, Late : Integer;
   Day : Integer renames Today.Day;
   function Month_Of (D : Date) return Integer is (D.Month);
begin
   if C then Both := 1; One := 1; else Both := Month_Of (Today); end if;
   Day := Both + Today.Month;
   Later := Today;
   for I in 1 .. 3 loop Short := I; end loop;
   for I in 1 .. N loop Maybe := I; end loop;
   loop
      exit when C;
      Left := Short;
   end loop;
   if C then return; end if;
   Result := One; --! initialisation
   Result := Maybe; --! initialisation
   Result := Left; --! initialisation
   for I in 1 .. N loop
      Late := 1;
      pragma Loop_Invariant (Late = Late'Loop_Entry); --! initialisation
   end loop;
end T;

--  What a callee reads and assigns counts at the call.
--  == t.adb
procedure T (N : Natural) is
   Set, Unset, Sum : Integer;
   procedure Deep (N : Natural) is
   begin
      if N = 0 then Set := 1; else Deep (N - 1); end if;
   end Deep;
   function Get return Integer is (Unset);
   function Sign return Integer is --! initialisation
   begin
      if N > 0 then return 1; end if;
   end Sign;
   procedure Give (X : out Integer) with Post => X = X'Old is --! initialisation
   begin
      X := 1;
   end Give;
begin
   Deep (N);
   Give (Sum);
   Sum := Sum + Set;
   Sum := Get; --! initialisation
end T;

--  Loops that fill an array. It is an `Output`, so no condition can stand in for flow.
--  == t.adb
procedure T (N : Positive) is
   type Row is array (Integer range <>) of Integer;
   type Date is record Day, Month : Integer; end record;
   Last : constant Positive := N;
   subtype Place is Integer range 1 .. Last;
   A : Row (Place);
   M : array (1 .. 30, 1 .. N) of Integer;
   D : array (1 .. 30) of Date;
   procedure Give (X : out Integer) is begin X := 0; end Give;
   function Zero (Upto : Integer) return Boolean is (for all K in 1 .. Upto => A (K) = 0);
   procedure By_Bounds with Global => (Input => N, Output => A) is
   begin
      for I in 1 .. N loop
         if I > 2 then A (I) := 0; else Give (A (I)); end if;
         pragma Loop_Invariant (Zero (I));
      end loop;
   end By_Bounds;
   procedure By_Subtype with Global => (Output => A) is
   begin
      for I in reverse Place loop A (I) := 0; A (I) := A (I) + 1; end loop;
   end By_Subtype;
   procedure By_Elements with Global => (Output => D) is
   begin
      for E of D loop E.Day := 1; end loop;
      for I in D'Range loop D (I).Month := D (1).Day; end loop;
   end By_Elements;
   procedure By_Columns with Global => (Output => M) is
   begin
      for J in M'Range (2) loop for I in M'Range (1) loop M (I, J) := 0; end loop; end loop;
   end By_Columns;
begin
   null;
end T;

--  Loops that only seem to.
--  == t.adb
procedure T (C : Boolean; N : in out Positive) is
   type Row is array (Integer range <>) of Integer;
   A : Row (1 .. N);
   B : constant Row := (1 .. N => 0);
   M : array (1 .. 30, 1 .. 30) of Integer;
   procedure Variable_Bound with Global => (Input => N, Output => A) is --! global
   begin
      for I in 1 .. N loop A (I) := 0; end loop;
   end Variable_Bound;
   procedure Sometimes with Global => (Output => A) is --! global
   begin
      for I in A'Range loop if C then A (I) := 0; end if; end loop;
   end Sometimes;
   procedure Leaving with Global => (Output => A) is --! global
   begin
      for I in A'Range loop A (I) := 0; exit when C; end loop;
   end Leaving;
   procedure Returning with Global => (Output => A) is --! global
   begin
      for I in A'Range loop A (I) := 0; if C then return; end if; end loop;
   end Returning;
   procedure Slice with Global => (Output => A) is --! global
   begin
      for E of A (2 .. A'Last) loop E := 0; end loop;
   end Slice;
   procedure Diagonal with Global => (Output => M) is --! global
   begin
      for I in M'Range (1) loop for J in M'Range (2) loop M (I, I) := 0; end loop; end loop;
   end Diagonal;
   procedure Conditional with Global => (Output => A) is
   begin
      for I in A'Range loop A := (if I = 1 then B else A); end loop; --! global
   end Conditional;
   procedure Reading with Global => (Output => A) is
   begin
      for I in A'Range loop A (I) := A (1); end loop; --! global
   end Reading;
begin
   null;
end T;

--  An array gets no shadow if another subprogram uses it, or if a store moves its own index.
--  == t.adb
procedure T (X : out Integer) is
   Shared, Moving : array (1 .. 2) of Integer;
   I : Integer := 1;
   procedure Set is begin Shared (1) := 0; end Set;
   procedure Next (Cell : out Integer; N : in out Integer) is begin Cell := 0; N := 2; end Next;
begin
   Set;
   Next (Moving (I), I);
   X := Shared (2); --! initialisation
   X := Moving (2); --! initialisation
end T;
