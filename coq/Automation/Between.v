(** Another name for [Core.Between] with [Core.BetweenFacts], which users' proofs may load. An
    import does not bring in the definitions below, so they hide nothing. *)

From Vouchsafe Require Export Core.BetweenFacts.

Local Definition all_from := Core.Between.all_from.
Local Definition all_between := Core.Between.all_between.
Local Definition some_between := Core.Between.some_between.
Local Definition all_from_cases := BetweenFacts.all_from_cases.
Local Definition count_spec := BetweenFacts.count_spec.
Local Definition all_between_cases := BetweenFacts.all_between_cases.
Local Definition some_between_cases := BetweenFacts.some_between_cases.
Local Definition all_between_spec := BetweenFacts.all_between_spec.
Local Definition some_between_spec := BetweenFacts.some_between_spec.
