{{ title }}
(* Proofs by hand. This file is yours: vouchsafe only ever adds to its end.

   Replace each [Admitted] by a proof and [Qed], keeping the lemma's name and statement. You may add lemmas,
   definitions and imports. After a change to the program, run [vouchsafe prove] again to renew generated/.
   [Print] shows a condition, and generated/proof-library/Automation/Tactics.v lists the tactics. *)

From Vouchsafe Require Import Automation.Tactics.
Require Import Conditions Unfolding.
