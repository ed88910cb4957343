procedure Flow is
   type Row is array (1 .. 40) of Integer;
   type Mode is (Off, Slow, Fast);
   Count, Limit : Integer := 0;
   Half, Whole  : Row;
   procedure Step with Global => (Input => Count) is
   begin
      Count := Limit;
   end Step;
   procedure Reset with Global => (Output => Count) is
   begin
      Count := Count - 1;
   end Reset;
   function Speed (M : Mode) return Natural is (case M is when Off => 0, when Fast => 2);
begin
   for I in 1 .. 20 loop
      Half (I) := 0;
   end loop;
   for I in Whole'Range loop
      Whole (I) := 0;
   end loop;
   Count := Whole (1) + Half (1);
   while Count > 0 loop
      if Count > 1 then
         pragma Loop_Invariant (Count > 0);
      end if;
   end loop;
end Flow;
