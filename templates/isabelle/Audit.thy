text \<open>The build fails if a proof was skipped, or left to an oracle.\<close>

ML \<open>
  null (Thm_Deps.all_oracles [@{thm {{ theorem }}}]) orelse
    error "A proof was skipped, or rests on an oracle"
\<close>
