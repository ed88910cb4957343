{{ title }}
(* Proofs by hand. This file is yours: vouchsafe only ever adds to its end. So it has no `end`, which
   vouchsafe supplies when it reads the file.

   Replace each `oops` by a proof, keeping the lemma's name and statement. You may add lemmas and
   definitions, and import Complex_Main and theories of HOL-Library. *)

theory Proofs
  imports Main
begin

{{ operators }}
