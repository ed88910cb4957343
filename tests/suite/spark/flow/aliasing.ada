--  Whatever is not known to be fresh may be an object that it mentions.
--  == t.adb
procedure T (C : Boolean) is
   type Row is array (Integer range <>) of Integer;
   type Pair is record Left, Right : Row (1 .. 2); end record;
   A, B : Row (1 .. 2) := (0, 0);
   R    : Pair := (A, B);
   Same : Row renames A;
   function Got return Row is (A);
   function Kept (X : Row) return Row is (X);
   function Built return Row is (A (2), A (1));
   function Copied return Row is begin return A; end Copied;
   procedure P (X : Row; Y : in out Row) with Global => null is begin null; end P;
   procedure Q (Y : in out Row; X : Row := A) with Global => null is begin null; end Q;
   procedure S (X : Integer; Y : in out Row) with Global => null is begin null; end S;
   procedure W (X : Pair; Y : in out Row) with Global => null is begin null; end W;
begin
   P (A, B);
   P (R.Left, R.Right);
   P ((A (2), A (1)), A);
   P (Built, A);
   P (Copied, A);
   P ((if A = B then B else R.Left), A);
   S (A (1), A);
   Q (B);
   P (A, A); --! aliasing
   P (Same, A); --! aliasing
   P ((A), A); --! aliasing
   P (Row (A), A); --! aliasing
   P (Row'(A), A); --! aliasing
   P (A (1 .. 0) & A, A); --! aliasing
   P ((if C then B else A), A); --! aliasing
   P ((case C is when True => A, when False => B), A); --! aliasing
   P (Got, A); --! aliasing
   P (Kept (A), A); --! aliasing
   P (Kept (A) (1 .. 1), A (2 .. 2)); --! aliasing
   P (A (1 .. 1), A); --! aliasing
   W (R, R.Left); --! aliasing
   Q (A); --! aliasing
end T;

--  A `Big_Integer` is passed by reference, and other numbers by copy.
--  == t.adb
with Ada.Numerics.Big_Numbers.Big_Integers; use Ada.Numerics.Big_Numbers.Big_Integers;
procedure T is
   Big   : Big_Integer := 1;
   Small : Integer := 1;
   procedure P (X : Big_Integer; Y : in out Big_Integer) is null;
   procedure Q (X : Integer; Y : in out Integer) is null;
   procedure R (X, Y : in out Integer) is null;
begin
   P (Big + 1, Big);
   Q (Small, Small);
   P (Big, Big); --! aliasing
   R (Small, Small); --! aliasing
end T;

--  An argument may not be a global of the callee, unless neither use writes it.
--  == t.adb
procedure T is
   type Row is array (1 .. 2) of Integer;
   type Pair is record Left, Right : Row; end record;
   R : Pair := (others => (0, 0));
   procedure Clear is begin R.Left := (0, 0); end Clear;
   procedure Writes (X : Row) is begin Clear; end Writes;
   procedure Reads (X : Row) with Pre => R.Left (1) = 0 is begin null; end Reads;
   procedure Sets (X : out Integer) with Post => X = R.Left (1) is begin X := 0; end Sets;
begin
   Writes (R.Right);
   Reads (R.Left);
   Sets (R.Right (1));
   Writes (R.Left); --! aliasing
   for E of R.Left loop
      Sets (E); --! aliasing
   end loop;
end T;

--  A constituent is a global of whatever lists its state.
--  == p.ads
package P with Abstract_State => State is
   type Row is array (1 .. 2) of Integer;
   procedure Show (X : Row) with Global => (In_Out => State), Import;
   procedure Start;
end P;
--  == p.adb
package body P with Refined_State => (State => Hidden) is
   Hidden : Row := (0, 0);
   procedure Start is begin Show (Hidden); end Start; --! aliasing
end P;

--  Another unit may call back and write what our body hides, whatever its `Global` says.
--  == relay.ads
package Relay is procedure Pass with Global => null; end Relay;
--  == relay.adb
with Lamp;
package body Relay is procedure Pass is begin Lamp.Flip; end Pass; end Relay;
--  == lamp.ads
package Lamp is procedure Flip; procedure Start; end Lamp;
--  == lamp.adb
with Relay;
package body Lamp is
   Lit : String (1 .. 3) := "off";
   procedure Flip is begin Lit := "on "; end Flip;
   procedure Show (Text : String) with Global => null is begin Relay.Pass; end Show;
   procedure Start is begin Show (Lit); end Start; --! aliasing
end Lamp;
