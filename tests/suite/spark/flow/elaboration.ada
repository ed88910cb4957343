--  A call in a declaration needs every body that it leads to, through defaults too.
--  == t.adb
procedure T is
   function Late return Integer;
   function Early return Integer is begin return 1; end Early;
   function Through return Integer is begin return Late; end Through;
   function Given (X : Integer := Late) return Integer is (X);
   A : Integer := Early + Given (1);
   B : Integer := Through; --! initialisation
   C : Integer := Given; --! initialisation
   function Late return Integer is (1);
   D : Integer := Through;
begin
   null;
end T;

--  The subprograms of a package wait for its body.
--  == t.adb
procedure T is
   package P is
      function F return Integer;
   end P;
   A : Integer := P.F; --! initialisation
   package body P is
      function F return Integer is begin return 1; end F;
   end P;
   B : Integer := P.F;
begin
   null;
end T;

--  A recursive call has declarations of its own.
--  == t.adb
function T (N : Natural) return Natural is
   function Later return Natural;
   A : constant Natural := (if N = 0 then 0 else T (N - 1));
   function Later return Natural is (A);
begin
   return Later;
end T;

--  A contract may not lead back to its own function.
--  == p.ads
package P is
   function Half (X : Integer) return Integer is (X / 2)
     with Post => Half'Result = Half (X); --! unsupported
end P;
