with Interfaces; use Interfaces;
procedure Checksums with SPARK_Mode is
   type Bytes is array (1 .. 4) of Unsigned_8;

   --  The Internet checksum adds the carry back in.
   function Fold (Sum : Unsigned_32) return Unsigned_16
     with Post => Unsigned_32 (Fold'Result) mod 16#FFFF# = Sum mod 16#FFFF#
   is
      S : Unsigned_32 := (Sum and 16#FFFF#) + Shift_Right (Sum, 16);
   begin
      S := (S and 16#FFFF#) + Shift_Right (S, 16);
      pragma Assert (S <= 16#FFFF#);
      return Unsigned_16 (S);
   end Fold;

   function Adler (A, B : Unsigned_32; Data : Unsigned_8) return Unsigned_32
     with Pre  => A < 65521 and B < 65521,
          Post => (Adler'Result and 16#FFFF#) = (A + Unsigned_32 (Data)) mod 65521
            and Shift_Right (Adler'Result, 16) < 65521
   is
      Low : constant Unsigned_32 := (A + Unsigned_32 (Data)) mod 65521;
   begin
      return Shift_Left ((B + Low) mod 65521, 16) or Low;
   end Adler;

   function Crc_Bit (C : Unsigned_32) return Unsigned_32
     with Post => Crc_Bit'Result =
       (if (C and 1) = 1 then Shift_Right (C, 1) xor 16#EDB8_8320# else Shift_Right (C, 1))
   is
   begin
      return Shift_Right (C, 1) xor (16#EDB8_8320# and (-(C and 1)));
   end Crc_Bit;

   function Parity (X : Unsigned_8) return Unsigned_8
     with Post => Parity'Result =
       (X + X / 2 + X / 4 + X / 8 + X / 16 + X / 32 + X / 64 + X / 128) mod 2
   is
      P : constant Unsigned_8 := (X xor Shift_Right (X, 4)) and 15;
   begin
      return Unsigned_8 (Shift_Right (Unsigned_16'(16#6996#), Natural (P)) and 1);
   end Parity;

   procedure Seal (Frame : in out Bytes)
     with Post => (Frame (1) xor Frame (2) xor Frame (3) xor Frame (4)) = 0
   is
      Check : Unsigned_8 := 0;
   begin
      for I in 1 .. 3 loop
         Check := Check xor Frame (I);
      end loop;
      Frame (4) := Check;
   end Seal;
begin
   null;
end Checksums;
