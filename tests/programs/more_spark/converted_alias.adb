procedure Converted_Alias is
   type V is array (1 .. 100) of Integer;
   procedure P (A : V; B : in out V) with Post => B (2) = A (1)'Old is
   begin B (1) := 7; B (2) := A (1); end P;
   X, Y : V := (others => 0);
   C : Boolean := True;
begin
   P (V (V'(if C then X else Y)), X);
end Converted_Alias;
