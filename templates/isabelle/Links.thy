text \<open>
  A link runs the library's generator, and applies one lemma to each condition that comes out. There
  \<open>h m x ix\<close> is the cell \<open>ix\<close> of the variable \<open>x\<close> at the stamp \<open>m\<close>.
\<close>

code_datatype program
code_datatype program'declarations

declare [[code drop: declared procedures types functions']]

lemmas parts_code [code] =
  program_parts [OF Program.program_def] declarations_parts [OF Program.program'declarations_def]
