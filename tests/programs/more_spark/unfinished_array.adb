--  An assertion may read only the cells that the loops have assigned. The others may lie outside their type.
procedure Unfinished_Array (Choice : Integer) is
   type Row is array (1 .. 30) of Positive;
   type Grid is array (1 .. 30, 1 .. 30) of Positive;
   A : Row;
   G : Grid;
begin
   if Choice = 1 then
      for I in A'Range loop
         pragma Loop_Invariant (for all K in 1 .. I => A (K) > 0);
         A (I) := 1;
      end loop;
   elsif Choice = 2 then
      for I in reverse A'Range loop
         A (I) := 1;
         pragma Loop_Invariant (for all K in I .. 30 => A (K) > 0);
         pragma Assert (A (1) > 0);
      end loop;
   else
      for I in G'Range (1) loop
         for J in G'Range (2) loop
            G (I, J) := 1;
            pragma Loop_Invariant (for all K in 1 .. I - 1 => G (K, 30) > 0);
            pragma Loop_Invariant (for all K in 1 .. J => G (I, K) > 0);
         end loop;
      end loop;
   end if;
end Unfinished_Array;
