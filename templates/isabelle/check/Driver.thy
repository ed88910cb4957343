theory Driver
  imports Main
begin

text \<open>
  Two calls have different types in different versions of Isabelle. A development snapshot names no
  version, so the spelling that compiles is the one that is taken.
\<close>

ML \<open>
  fun either_declaration one other =
    let fun declare text = ML_Context.eval_source ML_Compiler.flags (Input.string text)
    in declare one handle ERROR _ => declare other end;
\<close>

ML \<open>
  either_declaration
    "val execute_command = Toplevel.command_exception false"
    "val execute_command = Toplevel.command_exception";
  either_declaration
    "fun initial_state (thy: theory) = Toplevel.make_state (SOME thy)"
    "fun initial_state thy = Toplevel.make_state (SOME (Context.Theory thy))";
\<close>

ML_file \<open>Driver.ML\<close>

ML_export \<open>structure Vouchsafe_Driver = Driver\<close>

ML \<open>Driver.keep_library @{theory}\<close>

end
