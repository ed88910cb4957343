text \<open>
  A link runs the library's generator, and applies one lemma to each condition that comes out. There
  \<open>h m x ix\<close> is the cell \<open>ix\<close> of the variable \<open>x\<close> at the stamp \<open>m\<close>.
\<close>
