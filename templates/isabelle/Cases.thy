text \<open>
  The method \<open>linarith\<close> multiplies all disjunctions out before it starts. This one splits one only
  when it must, and first those of which one side is absurd.
\<close>

method_setup linarith_cases = \<open>Scan.succeed (fn ctxt =>
  let
    val rules = @{thms simp_thms de_Morgan_conj de_Morgan_disj imp_conv_disj iff_conv_conj_imp
      linorder_neq_iff [where 'a = int]};
    val normal = put_simpset HOL_basic_ss ctxt |> fold Simplifier.add_simp rules;
    val parts = REPEAT_DETERM o eresolve_tac ctxt @{thms conjE};
    val absurd = parts THEN' Lin_Arith.simple_tac ctxt;
    val split = eresolve_tac ctxt @{thms disjE};
    fun step i =
      DETERM (absurd i ORELSE (split i THEN (absurd i ORELSE absurd (i + 1))) ORELSE split i);
    fun refute i state = ((parts THEN' step) THEN_ALL_NEW refute) i state;
    val negated = resolve_tac ctxt @{thms ccontr} THEN' full_simp_tac normal;
  in SIMPLE_METHOD' (negated THEN_ALL_NEW refute) end)
\<close>
