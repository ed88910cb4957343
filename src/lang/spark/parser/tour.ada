--  Most of Ada's syntax. It has no meaning: only the parser reads it.
pragma Ada_2022;
limited private with Far.Away;
private with Near;
with Ada.Text_IO; use Ada.Text_IO;
package body Tour with Refined_State => (State => (A, B), Nothing => null) is
   use all type Near.Kind;
   type Later;
   type Tagged_Later is tagged;
   type Ratio is digits 6 range 0.0 .. 1.0E+3;
   type Money is delta 0.01 digits 12;
   type Roman is ('I', 'V', Other);
   type Link is not null access all Later'Class;
   type Hook is access protected function (X : access constant Later) return not null Link;
   type Shape is limited interface and Near.Drawn;
   type Gate is synchronized interface;
   type Square is abstract new Near.Root and Shape with null record;
   type Grid is array (Positive range <>, Roman range <>) of aliased Ratio digits 3;
   type Later (Size : Natural := 16#F#E1) is record
      Cells : aliased String (1 .. Size);
      case Size is
         when 0 | 2 .. 3 => null;
         when others => Next : access Later;
      end case;
   end record;
   for Later use record at mod 4;
      Size at 0 range 0 .. 31;
   end record;
   Failed : exception renames Program_Error;
   Short renames Near.Long;
   function "+" (L, R : Later) return Later is abstract;
   overriding procedure Draw (S : aliased in out Square) is null with Global => in out all;
   function Plus (L, R : Integer) return Integer renames Standard."+";
   procedure Apart is separate;
   package Inner
     with Abstract_State => (Port with External => Async_Writers), Initializes => Port is
   end Inner;
   generic
      type Item (<>) is limited private or use Integer;
      type Index is (<>);
      type Real is digits <>;
      type Child is new Square with private;
      Limit : in out Natural;
      with function "<" (L, R : Item) return Boolean is <>;
      with procedure Visit (X : Item) is null;
      with package Sets is new Near.Sets (Item, others => <>);
   procedure Sort;
   generic package Sets renames Near.Sets;
   function Cast is new Near.Cast (Source => Ratio, "=" => "=");
   task type Worker (Id : Natural) with Priority => 1 is new Gate with
      entry Start (Roman) (Now : Boolean);
   end Worker;
   protected Lock is
      entry Seize;
   private
      Free : Boolean := True;
   end Lock;
   protected body Lock is
      entry Seize (for K in Roman) when Free is
      begin
         requeue Other with abort;
      end Seize;
   end Lock;
   task body Worker is
   begin
      select
         when Ready => accept Start ('I') (Now : Boolean) do null; end Start;
      or
         delay until Noon;
      or
         terminate;
      end select;
      select Lock.Seize; then abort abort Rival; end select;
   end Worker;
   function Make return Later is
   begin
      <<Again>>
      Outer : for E : Ratio of reverse Table when E > 0.0 loop
         Sum := @ + [for K in 1 .. 3 use K => K]'Reduce ("+", 0);
         exit Outer when (for some K in Roman => K not in 'I' | Other);
      end loop Outer;
      parallel (4) for K in 1 .. 9 loop null; end loop;
      for (Key, Value) of Map.Iterate loop goto Again; end loop;
      P.all := new Later'(Root with Size => (declare N : constant := 1; begin N), others => <>);
      Q := (Q with delta Cells (1) => (if Ok then ' ' else raise Failed with "no"));
      return Result : aliased Later (2) do
         raise Failed with "a ""quoted"" word";
      end return;
   exception
      when Error : Failed | Constraint_Error => raise;
   end Make;
end Tour;
