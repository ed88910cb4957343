package Elaboration is
   Divisor : Positive;
   Share   : Integer := 10 / Divisor;
end Elaboration;
