--  The slice is not evaluated when Size is large, so nothing follows from its bounds.
package Branch_Not_Taken is
   function Measured return Positive with Import;
   function Weight (Text : String) return Integer with Import;

   Size  : constant Positive := Measured;
   Line  : constant String (1 .. 80) := (others => ' ');
   Total : constant Integer := (if Size < 40 then Weight (Line (1 .. Size + 1) & '.') else 0);

   function Next return Integer is (Size + 1);
end Branch_Not_Taken;
