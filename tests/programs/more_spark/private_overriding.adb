procedure Private_Overriding is
   package P is
      type A is range 0 .. 9;
      function F (X : A) return Integer is (1);
   end P;
   package Q is
      type B is new P.A;
   private
      overriding function F (X : B) return Integer is (2);
   end Q;
   X : Q.B := 0;
begin
   pragma Assert (Q.F (X) = 2);
end Private_Overriding;
