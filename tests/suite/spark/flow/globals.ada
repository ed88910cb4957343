--  Reads and writes count through calls, contracts, defaults, renamings and recursion.
--  == t.adb
procedure T is
   type Row is array (1 .. 3) of Integer;
   G, H : Integer := 0;
   A    : Row := (others => 0);
   R    : Integer renames A (1);
   K    : constant Row := A;
   procedure Take (X : Integer := H) is null;
   procedure Odd (N : Natural);
   procedure Even (N : Natural) with Global => null is
   begin
      if N > 0 then Odd (N - 1); end if; --! global
   end Even;
   procedure Odd (N : Natural) is
   begin
      if N > 0 then Even (N - 1); else G := 1; end if;
   end Odd;
   procedure By_Default with Global => null is
   begin
      Take; --! global
   end By_Default;
   procedure By_Contract with Global => null,
     Pre => H > 0 is --! global
   begin
      null;
   end By_Contract;
   procedure By_Renaming with Global => (Input => A) is
   begin
      R := 1; --! global
   end By_Renaming;
   procedure By_Element with Global => (Input => A) is
   begin
      for E of A loop
         E := 0; --! global
      end loop;
   end By_Element;
   procedure Right (X : out Integer) with Global => (Input => H, Output => G) is
   begin
      G := A'Length + K (1);
      X := G + H;
   end Right;
   function Counting return Integer is
   begin
      Odd (1); --! global
      return 0;
   end Counting;
begin
   null;
end T;

--  An output is assigned on every path, and is not read first.
--  == t.adb
procedure T is
   type Date is record Day, Month : Integer; end record;
   Today : Date := (1, 1);
   procedure Both with Global => (Output => Today) is
   begin
      Today.Day := 1;
      Today.Month := Today.Day;
   end Both;
   procedure One with Global => (Output => Today) is --! global
   begin
      Today.Day := 1;
   end One;
   procedure Looks_Back with Global => (Output => Today),
     Post => Today.Day = Today'Old.Day is --! global
   begin
      Today := (1, 1);
   end Looks_Back;
begin
   null;
end T;

--  A state stands for its constituents, also through the state of a nested package.
--  == p.ads
package P with Abstract_State => (Left, Right), Initializes => (Left, Right) is
   G : Integer := 0;
   procedure Good with Global => (In_Out => Left, Input => Right);
   procedure Reset with Global => (Output => Left);
   procedure Half with Global => (Output => Left); --! global
   procedure Beside with Global => (In_Out => Left);
   procedure Other with Global => (In_Out => Left, Input => Right);
   procedure Lying with Global => (Input => Left);
   procedure Narrow with Global => (In_Out => Left);
end P;
--  == p.adb
package body P with Refined_State => (Left => (A, Inner.State), Right => B) is
   A, B : Integer := 0;
   package Inner with Abstract_State => State is
      procedure Set with Global => (Output => State);
   end Inner;
   package body Inner with Refined_State => (State => C) is
      C : Integer := 0;
      procedure Set is begin C := 1; end Set;
   end Inner;
   procedure Good with Refined_Global => (Output => A, Input => B) is begin A := B; end Good;
   procedure Reset is begin A := 0; Inner.Set; end Reset;
   procedure Half is begin A := 0; end Half;
   procedure Beside is begin A := G; end Beside; --! global
   procedure Other is begin B := A; end Other; --! global
   procedure Lying with Refined_Global => (Output => A) is begin A := 1; end Lying; --! global
   procedure Narrow with Refined_Global => (In_Out => A) is begin Inner.Set; end Narrow; --! global
end P;

--  Each hidden variable is in one state, and no visible one is in any.
--  == p.ads
package P with Abstract_State => (Left, Right) is
   Seen : Integer := 0; --! global
   procedure Touch;
end P;
--  == p.adb
package body P with Refined_State => (Left => (Once, Twice), Right => (Twice, Seen)) is
   Once  : Integer := 0;
   Twice : Integer := 0; --! global
   Never : Integer := 0; --! global
   Fixed : constant Integer := 0;
   procedure Touch is null;
end P;

--  A client lists the states of another unit as it does variables.
--  == stack.ads
package Stack with Abstract_State => State is
   procedure Push with Global => (In_Out => State);
   procedure Unsaid;
   function Size return Natural with Global => State;
end Stack;
--  == user.ads
with Stack;
package User is
   procedure Good with Global => (In_Out => Stack.State);
   procedure Reads_Only with Global => (Input => Stack.State);
   procedure Silent with Global => null;
   procedure Guessing with Global => null;
end User;
--  == user.adb
package body User is
   procedure Good is begin if Stack.Size = 0 then Stack.Push; end if; end Good;
   procedure Reads_Only is begin Stack.Push; end Reads_Only; --! global
   procedure Silent is begin Stack.Push; end Silent; --! global
   procedure Guessing is begin Stack.Unsaid; end Guessing; --! global
end User;

--  In SPARK 2005, `own` announces a variable or a state.
--  == p.ads
package P
--# own Seen, Hidden, State;
--# initializes Seen, Hidden, State;
is
   Seen : Integer := 0;
   procedure Good;
   --# global in Seen, Hidden; in out State;
   procedure Bad;
   --# global in out Seen; in State;
end P;
--  == p.adb
package body P
--# own State is A, B;
is
   Hidden, A, B : Integer := 0;
   procedure Good
   --# global in Seen, Hidden; out A;
   is begin A := Seen + Hidden; end Good;
   procedure Bad is begin B := Seen; end Bad; --! global
end P;
