with Interfaces; use Interfaces;
procedure Bit_Set with SPARK_Mode is
   subtype Member is Natural range 0 .. 127;
   type Words is array (0 .. 3) of Unsigned_32;

   function Has (S : Words; M : Member) return Boolean is
     ((S (M / 32) and Shift_Left (1, M mod 32)) /= 0);

   procedure Include (S : in out Words; M : Member)
     with Post => Has (S, M)
       and (for all K in Member => (if K /= M then Has (S, K) = Has (S'Old, K)))
   is
   begin
      S (M / 32) := S (M / 32) or Shift_Left (1, M mod 32);
   end Include;

   procedure Exclude (S : in out Words; M : Member)
     with Post => not Has (S, M)
   is
   begin
      S (M / 32) := S (M / 32) and not Shift_Left (1, M mod 32);
   end Exclude;

   procedure Unite (S : in out Words; T : Words)
     with Post => (for all K in Member => Has (S, K) = (Has (S'Old, K) or Has (T, K)))
   is
   begin
      for I in S'Range loop
         S (I) := S (I) or T (I);
         pragma Loop_Invariant
           (for all J in S'Range =>
              S (J) = (if J <= I then S'Loop_Entry (J) or T (J) else S'Loop_Entry (J)));
      end loop;
   end Unite;

   function Count (X : Unsigned_32) return Unsigned_32
     with Post => Count'Result <= 32 and (Count'Result = 0) = (X = 0)
   is
      V : Unsigned_32 := X - (Shift_Right (X, 1) and 16#5555_5555#);
   begin
      V := (V and 16#3333_3333#) + (Shift_Right (V, 2) and 16#3333_3333#);
      V := (V + Shift_Right (V, 4)) and 16#0F0F_0F0F#;
      return Shift_Right (V * 16#0101_0101#, 24);
   end Count;

   function Lowest (X : Unsigned_32) return Natural
     with Pre  => X /= 0,
          Post => Lowest'Result < 32 and then (Shift_Right (X, Lowest'Result) and 1) = 1
   is
      N : Natural := 0;
   begin
      while (Shift_Right (X, N) and 1) = 0 loop
         pragma Loop_Invariant (N < 31 and then (X and (Shift_Left (1, N + 1) - 1)) = 0);
         pragma Loop_Variant (Increases => N);
         N := N + 1;
      end loop;
      return N;
   end Lowest;
begin
   null;
end Bit_Set;
