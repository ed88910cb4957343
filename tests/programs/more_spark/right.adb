--  One subprogram for each part of the subset that the other programs leave out.
with Interfaces; use Interfaces;
with Ada.Numerics.Big_Numbers.Big_Integers; use Ada.Numerics.Big_Numbers.Big_Integers;

procedure Right with SPARK_Mode is
   type Vector is array (Positive range <>) of Integer;
   type Entry_Kind is (Free, Used);
   type Slot is record
      Kind : Entry_Kind := Free;
      Data : Vector (1 .. 2) := (others => 0);
   end record;
   type Slots is array (1 .. 50) of Slot;
   type Octet is new Unsigned_8;

   function Triangle (N : Natural) return Big_Integer is
     (if N = 0 then Big_Integer'(0) else Triangle (N - 1) + To_Big_Integer (N))
   with Subprogram_Variant => (Decreases => N);

   procedure Unrolled (Total : out Natural) with Post => Total = 10 and To_Big_Integer (Total) = Triangle (4) is
   begin
      Total := 0;
      for I in 1 .. 4 loop
         Total := Total + I;
      end loop;
   end Unrolled;

   procedure Inlined (X : in out Natural) with Pre => X < 100, Post => X = X'Old + 2 is
      procedure Bump (Y : in out Natural) is
      begin
         Y := Y + 1;
      end Bump;
   begin
      Bump (X);
      Bump (X);
   end Inlined;

   procedure Fields_Kept (S : in out Slot; N : Natural) with Post => S.Kind = S.Kind'Old is
   begin
      for I in 1 .. N loop
         S.Data (1) := I;
      end loop;
   end Fields_Kept;

   procedure Clear (V : out Vector) with Post => (for all E of V => E = 0) is
   begin
      for I in V'Range loop
         V (I) := 0;
         pragma Loop_Invariant (for all K in V'First .. I => V (K) = 0);
      end loop;
   end Clear;

   procedure Slices (V : in out Vector) with
     Pre  => V'First = 1 and V'Last = 6,
     Post => V (1) = V'Old (4) and V (3) = 0 and V (6) = V'Old (3)
   is
   begin
      V := V (4 .. 6) & V (1 .. 3);
      Clear (V (2 .. 3));
   end Slices;

   procedure Nested (Place : Positive) with Pre => Place <= 50 is
      Table : Slots;
   begin
      Table (Place) := (Kind => Used, Data => (7, 8));
      pragma Assert (Table (Place).Data (2) = 8);
      pragma Assert (for all I in Table'Range => (if I /= Place then Table (I).Kind = Free));
   end Nested;

   function High_Half (X : Octet) return Octet is (Shift_Right (X, 4) and 16#0F#) with Post => High_Half'Result = X / 16;

   function Greeting return String with Post => Greeting'Result'Length = 2 and Greeting'Result = "hi" is
   begin
      return "hi";
   end Greeting;

   procedure Dynamic (N : Positive; Last : out Positive) with Post => Last <= N is
      subtype Index is Positive range 1 .. N;
      Place : Index := 1;
   begin
      Search : while Place < N loop
         Place := Place + 1;
         for J in 1 .. 2 loop
            exit Search when Place = 7 * J;
         end loop;
      end loop Search;
      Last := Place;
   end Dynamic;

   Text : constant String := Greeting;
begin
   pragma Assert (Text (Text'First) = 'h');
end Right;
