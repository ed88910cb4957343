(* The calls whose types changed in Isabelle2026. *)

structure Release =
struct
{% if before_2026 %}
  val execute = Toplevel.command_exception false;
  fun start thy = Toplevel.make_state (SOME thy);
{% else %}
  val execute = Toplevel.command_exception;
  fun start thy = Toplevel.make_state (SOME (Context.Theory thy));
{% endif %}
end;
