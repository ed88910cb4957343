with Interfaces; use Interfaces;
procedure Wire_Format with SPARK_Mode is
   type Buffer is array (0 .. 63) of Unsigned_8;
   subtype Offset is Natural range 0 .. 60;
   subtype Sample is Unsigned_16 range 0 .. 16#FFF#;

   function Read (B : Buffer; At_Byte : Offset) return Unsigned_32 is
     (Shift_Left (Unsigned_32 (B (At_Byte)), 24) or Shift_Left (Unsigned_32 (B (At_Byte + 1)), 16)
      or Shift_Left (Unsigned_32 (B (At_Byte + 2)), 8) or Unsigned_32 (B (At_Byte + 3)));

   procedure Write (B : in out Buffer; At_Byte : Offset; W : Unsigned_32)
     with Post => Read (B, At_Byte) = W
   is
   begin
      for I in 0 .. 3 loop
         B (At_Byte + I) := Unsigned_8 (Shift_Right (W, 24 - 8 * I) and 16#FF#);
      end loop;
   end Write;

   --  Two samples of twelve bits share three bytes.
   procedure Pack (B : in out Buffer; X, Y : Sample)
     with Post => (Shift_Left (Unsigned_16 (B (0)), 4) or Unsigned_16 (Shift_Right (B (1), 4))) = X
       and Unsigned_16 (B (1) and 15) * 256 + Unsigned_16 (B (2)) = Y
   is
   begin
      B (0) := Unsigned_8 (Shift_Right (X, 4));
      B (1) := Unsigned_8 (Shift_Left (X and 15, 4) or Shift_Right (Y, 8));
      B (2) := Unsigned_8 (Y and 255);
   end Pack;

   function Insert (W, Field : Unsigned_32; First, Size : Natural) return Unsigned_32
     with Pre  => First < 32 and then Size in 1 .. 31 and then First + Size <= 32
                  and then Field < 2 ** Size,
          Post => (Shift_Right (Insert'Result, First) and (2 ** Size - 1)) = Field
   is
      Mask : constant Unsigned_32 := Shift_Left (Shift_Left (1, Size) - 1, First);
   begin
      return (W and not Mask) or Shift_Left (Field, First);
   end Insert;

   function Turn (W : Unsigned_32; N : Natural) return Unsigned_32
     with Pre => N < 32, Post => Rotate_Right (Turn'Result, N) = W
   is
   begin
      return Rotate_Left (W, N);
   end Turn;
begin
   null;
end Wire_Format;
