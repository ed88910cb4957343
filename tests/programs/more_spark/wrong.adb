--  Each subprogram has one mistake, in a check that the lowering has to place itself.
procedure Wrong with SPARK_Mode is
   type Vector is array (Positive range <>) of Integer;
   type Pair is record
      Left, Right : Natural;
   end record;
   type Byte is mod 256;

   function First (A, B : Natural) return Natural is (A);
   function Inverse (X : Integer) return Integer is (100 / X) with Pre => X > 0;

   function Unused_Argument (X : Integer) return Natural is (First (1, X));
   function Unused_Field (X : Integer) return Natural is (Pair'(1, X).Left);
   function In_Assertion (X : Integer) return Boolean is (for all K in 0 .. 3 => Inverse (K) > X);
   function Quotient (X : Integer) return Integer is (X / (-1));
   function Length (V : Vector) return Natural is (V (1 .. 2)'Length);
   function Converted (X : Natural) return Byte is (Byte (X));

   procedure Unguarded (X, Y : Natural) with Pre => Y /= 0 and X / Y > 1 is
   begin
      null;
   end Unguarded;

   procedure Lengths (A : out Vector; B : Vector) with Global => null is
   begin
      A := B;
   end Lengths;

   procedure Overlap (X : Integer) with Contract_Cases => (X >= 0 => True, X <= 0 => True) is
   begin
      null;
   end Overlap;

   procedure Cut (X : out Integer) with Post => X = 1 is
   begin
      X := 1;
      pragma Assert_And_Cut (X > 0);
   end Cut;

   procedure Stale_Test (X : in out Natural) with Global => null is
   begin
      while X > 0 loop
         X := X - 1;
         pragma Loop_Invariant (True);
         pragma Assert (X > 0);
      end loop;
   end Stale_Test;

   procedure Dynamic (N : Positive) with Global => null is
      subtype Index is Positive range 1 .. N;
      Place : Index := 2;
   begin
      null;
   end Dynamic;

   procedure Inlined (X : in out Natural) with Global => null is
      procedure Drop is
      begin
         X := X - 1;
      end Drop;
   begin
      Drop;
   end Inlined;

   procedure Wraps (X : Byte) with Post => X + 1 > X is
   begin
      null;
   end Wraps;
begin
   null;
end Wrong;
