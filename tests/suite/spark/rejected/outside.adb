with Ada.Text_IO;
procedure Outside (X : in out Integer) is
   type Shape is tagged record
      Sides : Natural;
   end record;
   type Buffer (Size : Natural) is null record;
   type Volts is delta 0.1 range 0.0 .. 5.0;
   subtype Even is Integer with Dynamic_Predicate => Even mod 2 = 0;
   Failed : exception;
   Port   : Integer := 0;
   pragma Volatile (Port);
   generic
      type Item is private;
   procedure Swap (A, B : in out Item);
   function "+" (A : Boolean) return Integer is (0);
   function Twice (N : Integer) return Integer is
   begin
      return 2 * N;
   end Twice;
begin
   pragma Assert (Twice (X) > 0);
   X := X'Size;
   goto Done;
   raise Program_Error;
exception
   when others => null;
end Outside;
