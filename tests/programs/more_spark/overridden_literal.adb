procedure Overridden_Literal is
   type E is (A, B);
   type D is new E;
   overriding function B return D is (D'First);
   V : D := B;
begin
   pragma Assert (D'Pos (V) = 1);
end Overridden_Literal;
