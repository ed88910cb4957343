package body Gauge with SPARK_Mode is
   procedure Read (L : out Level) is
   begin
      Sample (L);
      pragma Assume (L <= 50);
   end Read;
end Gauge;
