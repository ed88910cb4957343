proof -
  let ?fs = "{{ functions }} :: name list"
  let ?ps = "{{ procedures }} :: name list"
  have covered: "all_covered {{ program }} ?fs ?ps"
    by code_simp
  have defined: "\<forall>f \<in> set ?fs. well_defined (declared {{ program }}) f"
    {{ "using " ~ defined ~ " " if defined else "" }}by simp
  have verified: "\<forall>p \<in> set ?ps. verified {{ program }} {{ trusting }} p \<or> meets_contract {{ program }} p"
    {{ "using " ~ verified ~ " " if verified else "" }}by simp
  have assumed: "{{ trusting }} \<longrightarrow> assumptions_hold {{ program }}"
    {{ "using assms " if trusting == "True" else "" }}by simp
  show ?thesis
    by (rule program_correct [OF covered defined verified assumed])
qed
