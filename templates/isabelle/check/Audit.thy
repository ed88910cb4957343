text \<open>The build fails if a proof was skipped, or left to an oracle.\<close>

ML \<open>
  val audited = @{thms
{% for fact in facts %}
    {{ fact }}
{% endfor %}
  };
  val _ = null (Thm_Deps.all_oracles audited) orelse error "A proof was skipped, or rests on an oracle";
\<close>
