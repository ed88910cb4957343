--  Arrays that are filled piece by piece.
--  == p.ads
package P is
   type Row is array (Positive range <>) of Natural;
   subtype Seven is Row (1 .. 7);
   procedure Pieces (A : out Seven; From : Row) with Pre => From'Length = 2;
   procedure Table (A : out Row) with Pre => A'Length > 0 and A'Last < 1000;
   procedure Fields (X : out Natural);
   procedure Renamed (X : out Natural);
   procedure Grid (N : Positive; X : out Natural) with Pre => N < 100;
   procedure Join (A : out Row; From : Row)
     with Pre => A'First = 1 and From'First = 1 and From'Last in 1 .. 99
                 and A'Length - 1 = From'Last;
end P;
--  == p.adb
package body P is
   procedure Give (X : out Natural) with Global => null is begin X := 0; end Give;
   procedure Pieces (A : out Seven; From : Row) is
   begin
      A (1 .. 2) := From;
      for I in reverse 4 .. 7 loop A (I) := A (1); end loop;
      Give (A (3));
   end Pieces;
   procedure Table (A : out Row) is
   begin
      A (A'First) := 0;
      for I in A'First + 1 .. A'Last loop
         A (I) := A (I - 1);
         pragma Loop_Invariant (for all K in A'First .. I => A (K) = 0);
      end loop;
   end Table;
   procedure Fields (X : out Natural) is
      type Cell is record Used, Unused : Natural; end record;
      M : array (1 .. 2, 1 .. 40) of Cell;
   begin
      for J in 1 .. 30 loop M (1, J).Used := 0; end loop;
      X := M (1, 30).Used;
   end Fields;
   procedure Renamed (X : out Natural) is
      A    : Row (1 .. 40);
      Last : Natural renames A (40);
   begin
      Last := 1;
      for E of A (1 .. 39) loop E := 0; end loop;
      for E of A loop X := E; end loop;
   end Renamed;
   procedure Grid (N : Positive; X : out Natural) is
      M : array (0 .. N, 0 .. N) of Natural;
   begin
      for J in 0 .. N loop M (0, J) := J; end loop;
      for I in 1 .. N loop
         M (I, 0) := I;
         for J in 1 .. N loop
            if I = J then M (I, J) := M (I - 1, J - 1); else M (I, J) := M (I, J - 1); end if;
         end loop;
      end loop;
      X := M (N, N);
   end Grid;
   procedure Join (A : out Row; From : Row) is
   begin
      for I in reverse From'Range loop A (I + 1) := From (I); end loop;
      A (1) := 0;
   end Join;
end P;

--  The same, each with a cell left out.
--  == t.adb
procedure T is
   type Row is array (Positive range <>) of Natural;
   procedure Step (X : in out Natural) with Global => null is begin null; end Step;
   procedure Gap (A : out Row) with Pre => A'First = 1 and A'Last = 3 is --! initialisation
   begin
      A (1 .. 1) := (1 => 0);
      A (3) := 0;
   end Gap;
   procedure Early (A : out Row; --! initialisation
                    C : Boolean) with Pre => A'Length = 2 is
   begin
      A (A'First) := 0;
      if C then return; end if;
      A (A'Last) := 0;
   end Early;
   procedure Ahead (X : out Natural) with Global => null is
      A : Row (1 .. 40);
   begin
      A (1) := 0;
      for I in 2 .. 39 loop
         A (I) := A (I + 1); --! initialisation
      end loop;
      X := 0;
   end Ahead;
   procedure Passed with Global => null is
      A : Row (1 .. 2);
   begin
      A (1) := 0;
      Step (A (1));
      Step (A (2)); --! initialisation
   end Passed;
   procedure Fresh_Each_Round with Global => null is
   begin
      for I in 1 .. 2 loop
         declare
            A : Row (1 .. 2);
         begin
            A (I) := 0;
            pragma Assert (A (1) >= 0); --! initialisation
         end;
      end loop;
   end Fresh_Each_Round;
begin
   null;
end T;

--  An assertion in a loop that fills an array reads only what is filled. Indices keep parts apart.
--  == t.adb
procedure T is
   type Row is array (1 .. 40) of Natural;
   function Zero (A : Row; Upto : Natural) return Boolean is
     (for all K in A'Range => (if K <= Upto then A (K) = 0));
   procedure Swap (X, Y : in out Natural) with Global => null is begin null; end Swap;
   procedure Behind (A : out Row) with Post => Zero (A, 40) is
   begin
      for I in A'Range loop
         A (I) := 0;
         pragma Loop_Invariant (Zero (A, I));
      end loop;
   end Behind;
   procedure Ahead (A : out Row) with Global => null is
   begin
      for I in A'Range loop
         pragma Assert (A (I) >= 0); --! range
         A (I) := 0;
      end loop;
   end Ahead;
   procedure Parts (A : in out Row; I : Positive) with Pre => I < 40 is
      Last : Natural renames A (40);
   begin
      Swap (A (I), Last);
      Swap (A (I), A (1)); --! aliasing
   end Parts;
begin
   null;
end T;
