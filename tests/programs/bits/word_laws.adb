with Interfaces; use Interfaces;
procedure Word_Laws with SPARK_Mode is
   function Undo (A, B : Unsigned_64) return Unsigned_64
     with Post => (Undo'Result xor B) = A
   is
   begin
      return A xor B;
   end Undo;

   function Join (H, L : Unsigned_8) return Unsigned_16
     with Post => Join'Result = Unsigned_16 (H) * 256 + Unsigned_16 (L)
   is
   begin
      return Shift_Left (Unsigned_16 (H), 8) or Unsigned_16 (L);
   end Join;

   function Clear (A, B : Unsigned_32) return Unsigned_32
     with Post => Clear'Result = A - (A and B)
   is
   begin
      return A and not B;
   end Clear;
begin
   null;
end Word_Laws;
