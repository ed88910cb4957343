package Gauge with SPARK_Mode is
   subtype Level is Integer range 0 .. 100;

   function Half (L : Level) return Level is (L / 2);

   procedure Sample (L : out Level) with Import, Global => null, Post => L >= 10;

   procedure Read (L : out Level) with Post => Half (L) in 5 .. 25;
end Gauge;
