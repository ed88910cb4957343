--  The cases of resolution.rs. Each comment says what a case is about, and then its answer.

--  An inner subprogram hides only its homograph: gives 213
procedure Top (X : out Integer) is
   function F (N : Integer) return Integer is (9);
   function F (B : Boolean) return Integer is (1);
   type Colour is (Red, Green);
   package P is
      function F (N : Integer) return Integer is (2);
      function Red return Colour is (Green);
      R : constant Integer := 100 * F (0) + 10 * F (True) + 2 + Colour'Pos (Red);
   end P;
begin
   X := P.R;
end Top;

--  A direct name beats a used one, and overloads it: gives 123
procedure Top (X : out Integer) is
   package P is
      N : constant := 9;
      function F return Integer is (9);
      function F (B : Boolean) return Integer is (3);
   end P;
   N : constant := 1;
   function F return Integer is (2);
   use P;
begin
   X := 100 * N + 10 * F + F (True);
end Top;

--  Two used objects cancel each other: illegal name
procedure Top (X : out Integer) is
   package P is N : Integer := 1; end P;
   package Q is N : Integer := 2; end Q;
   use P, Q;
begin
   X := N;
end Top;

--  Two used homographs are ambiguous: illegal type
procedure Top (X : out Integer) is
   package P is function F return Integer is (1); end P;
   package Q is function F return Integer is (2); end Q;
   use P, Q;
begin
   X := F;
end Top;

--  Results, names of parameters and defaults tell overloads apart: gives 1234
procedure Top (X : out Integer) is
   type A is range 0 .. 9;
   type Row is array (1 .. 2) of Integer;
   function Z return A is (1);
   function Z return Boolean is (True);
   function G (Left : Integer) return Integer is (2);
   function G (Right : Integer; More : Integer := 3) return Integer is (More);
   function H return Row is (4, 5);
   function H (B : Boolean) return Integer is (9);
begin
   X := 1000 * Integer (Z + 0) + 100 * G (Left => 0) + 10 * G (Right => 0) + H (1);
end Top;

--  An operand with two types is ambiguous: illegal type
procedure Top (X : out Integer) is
   type A is range 0 .. 9;
   function Z return A is (1);
   function Z return Integer is (2);
begin
   X := (if Z = Z then 1 else 2);
end Top;

--  A literal is no value of a private type: gives 21
procedure Top (X : out Integer) is
   package P is
      type H is private;
      function F (V : H) return Integer is (9);
      function G (V : H) return Integer is (1);
      function Inside return Integer;
   private
      type H is range 0 .. 9;
      function Inside return Integer is (G (5));
   end P;
   use P;
   function F (V : Integer) return Integer is (2);
begin
   X := 10 * F (5) + Inside;
end Top;

--  The components of a private type are hidden: illegal name
procedure Top (X : out Integer) is
   package P is
      type H is private;
   private
      type H is record N : Integer := 1; end record;
   end P;
   V : P.H;
begin
   X := V.N;
end Top;

--  A private type has no arithmetic: illegal type
procedure Top (X : out Integer) is
   package P is
      type H is private;
      One : constant H;
   private
      type H is range 0 .. 9;
      One : constant H := 1;
   end P;
   use P;
begin
   X := (if One + One = One then 1 else 2);
end Top;

--  A string is no array of private characters: gives 2
procedure Top (X : out Integer) is
   package P is
      type C is private;
      type Text is array (Positive range <>) of C;
      function F (T : Text) return Integer is (1);
   private
      type C is new Character;
   end P;
   use P;
   function F (S : String) return Integer is (2);
begin
   X := F ("ab");
end Top;

--  Only the private part of a public child sees its parent's: gives 211
package Base is
private
   N : constant := 1;
end Base;
package Used is
   N : constant := 2;
end Used;
with Used; use Used;
private package Base.Secret is
   Seen : constant := N;
end Base.Secret;
with Used; use Used;
private with Base.Secret;
package Base.Child is
   Outer : constant := N;
   function Inner return Integer;
private
   function Inner return Integer is (10 * N + Secret.Seen);
end Base.Child;
with Base.Child;
procedure Top (X : out Integer) is
begin
   X := 100 * Base.Child.Outer + Base.Child.Inner;
end Top;

--  A child inherits in its private part, where its type becomes an integer: gives 14
package Base is
   type K is private;
private
   type K is range 0 .. 9;
   function F (V : K) return Integer is (10);
end Base;
package Base.Child is
   type D is new K;
   package Other is
      function F (V : D) return Integer is (20);
   end Other;
   use Other;
   function G return Integer;
private
   function G return Integer is (F (D'(3)) + Integer (D'(2) + 2));
end Base.Child;
with Base.Child;
procedure Top (X : out Integer) is
begin
   X := Base.Child.G;
end Top;

--  A specification overrides what its body inherits: gives 2
procedure Top (X : out Integer) is
   package Outer is
      type K is range 0 .. 9;
      package Inner is
         type D is new K;
         function F (V : D) return Integer is (2);
         function G return Integer;
      end Inner;
      function F (V : K) return Integer is (1);
   end Outer;
   package body Outer is
      package body Inner is
         function G return Integer is (F (D'(0)));
      end Inner;
   end Outer;
begin
   X := Outer.Inner.G;
end Top;

--  Literals and defaults are inherited: gives 171
procedure Top (X : out Integer) is
   package P is
      type E is (A, B, C);
      function Next (V : E := A) return E is (E'Succ (V));
      procedure Set (V : out E; N : out Integer);
   end P;
   package body P is
      procedure Set (V : out E; N : out Integer) is begin V := C; N := 7; end Set;
   end P;
   type D is new P.E range P.B .. P.C;
   type Flag is new Boolean;
   V : D := Next;
   W : D;
   F : constant Flag := True;
begin
   Set (W, X);
   X := 100 * D'Pos (V) + 10 * X + (if F and not False then Boolean'Pos (W = C) else 9);
end Top;

--  An inherited operation checks its original's subtype: raises range
procedure Top (X : out Integer) is
   package P is
      type K is range 0 .. 9;
      subtype Low is K range 0 .. 3;
      function F (V : Low) return Integer is (1);
   end P;
   type D is new P.K;
   V : D := 5;
begin
   X := F (V);
end Top;

--  `use all type` shows the primitives and nothing else: gives 12
package P is
   type E is (A, B);
   function F (V : E) return Integer is (1);
   function G (N : Integer) return Integer is (9);
end P;
with P;
procedure Top (X : out Integer) is
   package Q is
      function G (N : Integer) return Integer is (2);
   end Q;
   use all type P.E;
   use Q;
   V : P.E := B;
begin
   X := 10 * F (V) + G (0);
end Top;

--  Expanded names reach what is hidden: gives 1234
procedure Top (X : out Integer) is
   N : Integer := 1;
begin
   Outer : declare
      N : Integer := 2;
      package P is N : Integer := 4; end P;
      package R renames P;
   begin
      Round : for N in 3 .. 3 loop
         X := 1000 * Top.N + 100 * Outer.N + 10 * Round.N + Standard.Integer'(R.N);
      end loop Round;
   end Outer;
end Top;

--  An overriding operator is never taken for the predefined one: refused a user-defined operator
package P is
   type T is range 0 .. 9;
   function "+" (L, R : T) return T is (0);
end P;
with P;
procedure Top (X : out Integer) is
   type D is new P.T;
   V : D := 1;
begin
   X := Integer (V + 1);
end Top;

--  Other operators, and those of root_integer, stay as they are: gives 31
package P is
   type T is range 0 .. 9;
   function "+" (L, R : T) return T is (0);
   function "*" (L, R : Integer) return Integer is (0);
end P;
with P; use P;
procedure Top (X : out Integer) is
   V : T := 4;
begin
   X := Integer (V - 1) * 10 + Boolean'Pos (1 + 2 = 3);
end Top;

--  An "=" declares "/=": refused a user-defined operator
package P is
   type T is range 0 .. 9;
   function "=" (L, R : T) return Boolean is (True);
end P;
with P; use type P.T;
procedure Top (X : out Integer) is
   V : P.T := 1;
begin
   X := Boolean'Pos (V /= 2);
end Top;

--  The "=" of a record is part of that of an array: refused a user-defined operator
package P is
   type R is record N : Integer; end record;
   function "=" (L, M : R) return Boolean is (True);
end P;
with P;
procedure Top (X : out Integer) is
   type Row is array (1 .. 1) of P.R;
   A : Row := (1 => (N => 1));
   B : Row := (1 => (N => 2));
begin
   X := Boolean'Pos (A = B);
end Top;

--  A membership calls the "=" of a record: refused a user-defined operator
package P is
   type R is record N : Integer; end record;
   function "=" (L, M : R) return Boolean is (True);
end P;
with P; use type P.R;
procedure Top (X : out Integer) is
   A : P.R := (N => 1);
   B : P.R := (N => 2);
begin
   X := Boolean'Pos (A in B);
end Top;

--  An overload outside the subset does not spoil the others: gives 12
package P is
   type Link is access Integer;
   function F (V : Float) return Integer is (9);
   function F (V : Link) return Integer is (9);
   function F (V : Integer) return Integer is (1);
end P;
with P; use P;
with Ada.Strings.Fixed; use Ada.Strings.Fixed;
procedure Top (X : out Integer) is
begin
   X := 10 * F (0) + 2;
end Top;

--  A subprogram outside the subset still hides: refused Dynamic_Predicate
package Base is
   subtype Even is Integer with Dynamic_Predicate => Even mod 2 = 0;
   function F (V : Integer) return Integer is (1);
   package Inner is
      function F (V : Even) return Integer is (2);
      function G return Integer is (F (0));
   end Inner;
end Base;
with Base;
procedure Top (X : out Integer) is
begin
   X := Base.Inner.G;
end Top;

--  What an unread parent type bequeaths may hide an object: refused an instance
generic
package Gen is
   type E is (Size, Other);
end Gen;
with Gen;
package Base is
   Size : constant Integer := 1;
   package I is new Gen;
   package Inner is
      type D is new I.E;
      function G return Boolean is (Size < Size);
   end Inner;
end Base;
with Base;
procedure Top (X : out Integer) is
begin
   X := Boolean'Pos (Base.Inner.G);
end Top;

--  A full view outside the subset spoils what the visible part said: refused access type
package P is
   type H is private;
   type Pair is record A, B : H; end record;
   None : constant H;
   function Is_None (V : H) return Boolean is (V = None);
   function Check return Boolean is (Is_None (None));
private
   type H is access Integer;
   None : constant H := null;
end P;
with P;
procedure Top (X : out Integer) is
begin
   X := Boolean'Pos (P.Check);
end Top;

--  It spoils nothing else: gives 7
package P is
   type H is private;
   type Pair is record A, B : H; end record;
   function First (V : Pair) return H is (V.A);
   function Seven return Integer is (7);
private
   type H is access Integer;
   Both : Pair;
end P;
limited with Q;
with P;
package Client is
   function Peek (V : access Q.T) return Integer is (0);
   function Seven return Integer is (P.Seven);
end Client;
package Q is
   type T is null record;
end Q;
with Client;
procedure Top (X : out Integer) is
begin
   X := Client.Seven;
end Top;

--  Static expressions of every form are exact: gives 1
procedure Top (X : out Integer) is
   N    : constant := 0;
   Big  : constant Integer := Integer'Last;
   Text : constant String := "ab" & 'c';
   Same : Integer renames Big;
   type T is range 0 .. (if N = 0 or else 10 / N > 1 then Text'Length else 10 / N);
   type U is range 0 .. (case N in 0 | 5 .. 7 is when True => 2, when False => 0);
begin
   X := (if N not in Positive then Big else 0) + Same - Big - Big
     + Integer (T'Last) - U'Pos (U'Last);
end Top;

--  A conditional with an operand that is not static overflows: raises overflow
procedure Top (X : out Integer) is
   N : Integer := 0;
begin
   X := ((if True then Integer'Last else N) + 1) / 2;
end Top;

--  A type needs static bounds: illegal static
procedure Top (X : out Integer) is
   N : Integer := 1;
   type T is range 0 .. N;
begin
   X := 0;
end Top;

--  The expected type gives its operators to literals: gives 128
procedure Top (X : out Integer) is
   type Byte is mod 256;
   B : constant Byte := (255 + 1) / 2 + (not 0);
begin
   X := Integer (B - 255) + (255 + 1) / 2;
end Top;

--  A case covers the subtype of its selector: gives 3
procedure Top (X : out Integer) is
   subtype Small is Integer range 1 .. 3;
   function F return Small is (2);
begin
   X := (case F is when 1 => 0, when 2 .. 3 => 1);
   for I in 1 .. 2 loop
      case I is
         when 1 | 2 => X := X + 1;
      end case;
   end loop;
end Top;

--  A case with a gap: illegal type
procedure Top (X : out Integer) is
   subtype Small is Integer range 1 .. 3;
   V : Small := 1;
begin
   X := (case V + 0 is when Small => 0);
end Top;

--  The context gives an aggregate its bounds, or none: gives 5155
procedure Top (X : out Integer) is
   type Row is array (Positive range <>) of Integer;
   subtype Late is Row (5 .. 6);
   function First (R : Row) return Integer is (R'First);
   C : Boolean := True;
   A : Late := (if C then (others => 5) else (6 => 1, others => 2));
begin
   X := 1000 * First (Late'(1, 2)) + 100 * First ((1, 2)) + 10 * First (A & 1) + A (6);
end Top;

--  An operand gets no bounds for `others`: illegal type
procedure Top (X : out Integer) is
   type Row is array (1 .. 2) of Integer;
   A : Row := (1, 2);
begin
   X := Boolean'Pos (A = (others => 1));
end Top;

--  Defaults come from components and from their types: gives 1243
procedure Top (X : out Integer) is
   type P is record A : Integer := 1; B : Integer := 2; end record;
   type Ps is array (1 .. 2, 1 .. 2) of P;
   type L is record Many : Ps; One : P := (3, 4); end record;
   Y : L := (others => <>);
   Z : Ps := (1 => (others => <>), 2 => (others => (B => <>, A => 9)));
   W : L;
begin
   X := 1000 * Y.Many (2, 2).A + 100 * Z (2, 1).B + 10 * Y.One.B + W.One.A;
end Top;

--  A box with no default: refused no default
procedure Top (X : out Integer) is
   type P is record A : Integer := 1; B : Integer; end record;
   Y : P := (others => <>);
begin
   X := Y.A;
end Top;

--  A default is read at the call, with the names of the declaration: gives 2
procedure Top (X : out Integer) is
   N : Integer := 1;
   function F (V : Integer := N) return Integer is (V);
begin
   N := 2;
   declare
      N : Integer := 3;
   begin
      X := F;
   end;
end Top;

--  A default is checked where it is used: raises range
procedure Top (X : out Integer) is
   Zero : constant Integer := Integer (Boolean'Pos (for some I in 1 .. 0 => True));
   type R is record A : Positive := Zero; end record;
   Y : R;
begin
   X := Y.A;
end Top;

--  A component whose predicate wants a value: refused Valid_Big_Integer
with Ada.Numerics.Big_Numbers.Big_Integers; use Ada.Numerics.Big_Numbers.Big_Integers;
procedure Top (X : out Integer) is
   type R is record A : Valid_Big_Integer; end record;
   Y : R;
begin
   X := 0;
end Top;

--  An instance converts a type whose full view only it can see: gives 6
with Ada.Numerics.Big_Numbers.Big_Integers; use Ada.Numerics.Big_Numbers.Big_Integers;
procedure Top (X : out Integer) is
   package P is
      type H is private;
      function Six return Integer;
   private
      type H is range 0 .. 9;
      package Bigs is new Signed_Conversions (H);
      use Bigs;
      function Six return Integer is (To_Integer (To_Big_Integer (H'(3)) * 2));
   end P;
begin
   X := P.Six;
end Top;

--  The "=" of a private type outlasts its full declaration: refused a user-defined operator
package P is
   type H is private;
   function "=" (L, M : H) return Boolean;
private
   type R is record N : Integer := 0; end record;
   type H is new R;
   function "=" (L, M : H) return Boolean is (False);
end P;
with P;
procedure Top (X : out Integer) is
   type Pair is record A, B : P.H; end record;
   V, W : Pair;
begin
   X := Boolean'Pos (V = W);
end Top;

--  A full view has bounds: illegal type
procedure Top (X : out Integer) is
   package P is
      type T is private;
      type R is record Z : T; end record;
   private
      type T is array (Integer range <>) of Integer;
   end P;
begin
   X := 0;
end Top;

--  An expression function keeps the meaning that it has where it stands: gives 12
procedure Top (X : out Integer) is
   N : Integer := 1;
   package P is
      function F return Integer is (N);
      function G return Integer;
   private
      N : Integer := 2;
      function G return Integer is (N);
   end P;
begin
   X := 10 * P.F + P.G;
end Top;
