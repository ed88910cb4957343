--  `Initializes` is checked.
--  == p.ads
package P with Abstract_State => (Whole, Part),
  Initializes => (Whole, Declared, Stated,
                  Part, --! initialisation
                  Forgotten) --! initialisation
is
   Declared : Integer := 0;
   Stated, Forgotten : Integer;
   procedure Set with Global => (Output => Whole);
end P;
--  == p.adb
package body P with Refined_State => (Whole => A, Part => (B, C)) is
   A, C : Integer;
   B    : Integer := 0;
   procedure Set is begin A := 0; end Set;
begin
   Set;
   Stated := A;
end P;

--  A hidden variable that nothing assigns.
--  == p.ads
package P is
   function Share return Integer;
end P;
--  == p.adb
package body P is
   Divisor : Positive;
   function Share return Integer is begin return 10 / Divisor; end Share; --! initialisation
end P;

--  A `Global` passes the duty to clients. Without one, the order of their calls is believed.
--  == p.ads
package P is
   Listed, Unlisted, Elaborated : Positive;
   procedure Start;
   function First return Integer with Global => Listed;
   function Second return Integer;
end P;
--  == p.adb
package body P is
   Idle : Positive;
   function Never_Called return Integer is (10 / Idle); --! belief
   procedure Start is begin Listed := 1; Unlisted := 1; end Start;
   function First return Integer is (10 / Listed);
   function Second return Integer is (10 / Unlisted / Elaborated); --! belief
begin
   Elaborated := 1;
end P;

--  A main subprogram discharges that duty.
--  == p.ads
package P with Abstract_State => (Ready, Cold),
  Initializes => (Ready, Promised) --! belief
is
   Declared : Positive := 1;
   Promised, Started, Stored : Positive;
   procedure Start with Global => (Output => (Cold, Started));
   procedure Step with Global => (In_Out => (Ready, Cold));
end P;
--  == t.adb
with P;
procedure T is
begin
   P.Start;
   P.Step;
   P.Stored := Positive'Max (P.Declared, P.Promised);
   P.Stored := Positive'Max (P.Stored, P.Started);
end T;

--  Or fails to, whatever its own `Global` says.
--  == p.ads
package P with Abstract_State => Cold, Initializes => null is
   type Date is record Day : Positive; Month : Positive := 1; end record;
   Today : Date;
   function Get return Positive;
   procedure Step with Global => (In_Out => Cold);
private
   Hidden : Positive with Part_Of => Cold;
   function Get return Positive is (Hidden);
end P;
--  == t.adb
with P;
procedure T with Global => (In_Out => (P.Cold, P.Today)) is
   X : Integer := P.Today.Month;
begin
   X := P.Today.Day; --! initialisation
   X := P.Get; --! initialisation
   P.Step; --! initialisation
end T;

--  A procedure with no `Global` may be there to initialise the variables of its own unit.
--  == p.ads
package P is
   Divisor : Positive;
   procedure Start;
end P;
--  == t.adb
with P;
procedure T is
   X : Integer;
begin
   P.Start;
   X := 10 / P.Divisor; --! belief
end T;

--  But not those of another, nor too late.
--  == p.ads
package P is
   Divisor : Positive;
   procedure Start;
end P;
--  == p.adb
package body P is procedure Start is begin Divisor := 1; end Start; end P;
--  == log.ads
package Log is
   procedure Put;
end Log;
--  == t.adb
with P, Log;
procedure T is
   X : Integer;
begin
   Log.Put;
   X := 10 / P.Divisor; --! initialisation
   P.Start;
end T;

--  An elaboration has no client to help it.
--  == p.ads
package P is
   Divisor : Positive;
end P;
--  == q.ads
with P;
package Q is
   Share : Integer := 10 / P.Divisor; --! initialisation
end Q;

--  A call back may come before our bodies are elaborated.
--  == relay.ads
package Relay is procedure Pass with Global => null; end Relay;
--  == relay.adb
with Lamp;
package body Relay is procedure Pass is begin Lamp.Flip; end Pass; end Relay;
--  == lamp.ads
package Lamp is procedure Flip; end Lamp;
--  == lamp.adb
with Relay;
package body Lamp is
   procedure Flip is null;
begin
   Relay.Pass; --! belief
end Lamp;

--  With no `Initializes`, a body is believed to initialise, unless it plainly does not.
--  == p.ads
package P with Abstract_State => Warm is
   Stated : Positive;
   procedure Step with Global => (In_Out => Warm);
end P;
--  == p.adb
package body P with Refined_State => (Warm => Count) is
   Count : Natural := 0;
   procedure Step is null;
begin
   Stated := 1;
end P;
--  == t.adb
with P;
procedure T is
   X : Integer := P.Stated; --! belief
begin
   P.Step; --! belief
end T;

--  As here.
--  == p.ads
package P with Abstract_State => Cold is
   Stated, Forgotten : Positive;
   procedure Step with Global => (In_Out => Cold);
end P;
--  == p.adb
package body P with Refined_State => (Cold => Count) is
   Count : Natural;
   procedure Step is null;
begin
   Stated := 1;
end P;
--  == t.adb
with P;
procedure T is
   X : Integer := P.Forgotten; --! initialisation
begin
   P.Step; --! initialisation
end T;
