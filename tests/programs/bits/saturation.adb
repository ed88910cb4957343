with Interfaces; use Interfaces;
procedure Saturation with SPARK_Mode is
   function Add (A, B : Unsigned_32) return Unsigned_32
     with Post => Unsigned_64 (Add'Result) =
       Unsigned_64'Min (Unsigned_64 (A) + Unsigned_64 (B), 16#FFFF_FFFF#)
   is
      Sum   : constant Unsigned_32 := A + B;
      Carry : constant Unsigned_32 := Shift_Right ((A and B) or ((A or B) and not Sum), 31);
   begin
      return Sum or (-Carry);
   end Add;

   function Mean (A, B : Unsigned_32) return Unsigned_32
     with Post => Unsigned_64 (Mean'Result) = (Unsigned_64 (A) + Unsigned_64 (B)) / 2
   is
   begin
      return (A and B) + Shift_Right (A xor B, 1);
   end Mean;

   function Scale (A, B : Unsigned_8) return Unsigned_8
     with Post => Scale'Result <= A
   is
   begin
      return Unsigned_8 (Shift_Right (Unsigned_16 (A) * Unsigned_16 (B), 8));
   end Scale;

   function Signed (X : Unsigned_8) return Integer
     with Post => Signed'Result in -128 .. 127 and Signed'Result mod 256 = Integer (X)
   is
   begin
      return Integer (X xor 16#80#) - 128;
   end Signed;

   function Magnitude (X : Unsigned_32) return Unsigned_32
     with Post => Magnitude'Result = (if X < 2 ** 31 then X else -X)
   is
      Sign : constant Unsigned_32 := Shift_Right_Arithmetic (X, 31);
   begin
      return (X xor Sign) - Sign;
   end Magnitude;

   function Next_Power (X : Unsigned_32) return Unsigned_32
     with Pre  => X in 1 .. 2 ** 31,
          Post => Next_Power'Result >= X and Next_Power'Result / 2 < X
            and (Next_Power'Result and (Next_Power'Result - 1)) = 0
   is
      V : Unsigned_32 := X - 1;
   begin
      V := V or Shift_Right (V, 1);
      V := V or Shift_Right (V, 2);
      V := V or Shift_Right (V, 4);
      V := V or Shift_Right (V, 8);
      V := V or Shift_Right (V, 16);
      return V + 1;
   end Next_Power;
begin
   null;
end Saturation;
