(* Runs a program's theories step by step, so that a proof which fails or loops costs only itself.

   Step N reads steps/N.text and writes steps/N.answer, which src/prover/isabelle/answer.rs judges.
   A step that fails leaves the theory as it was. *)

signature DRIVER =
sig
  type step = {number: int, milliseconds: int}
  val ours: step -> theory -> theory
  val users: step -> int -> theory -> theory
  val audited: step -> string -> theory -> theory -> theory
  val unless_failed: (theory -> theory) -> theory -> theory
end;

structure Driver: DRIVER =
struct

type step = {number: int, milliseconds: int};

(* Whether one of our steps has failed, here or in an imported theory. *)
structure Failed = Theory_Data
(
  type T = bool;
  val empty = false;
  fun merge (one, other) = one orelse other;
);

fun unless_failed work thy = if Failed.get thy then thy else work thy;

fun path thy name = Path.append (Resources.master_directory thy) (Path.make ["steps", name]);

fun file thy (step: step) extension = path thy (string_of_int (#number step) ^ "." ^ extension);

fun parse position text thy =
  Outer_Syntax.parse_text thy (fn () => error "A step begins no theory") position text;

fun execute commands thy =
  let val state = fold Release.execute commands (Release.start thy)
  in if Toplevel.is_theory state then Toplevel.theory_of state else error "The proof does not end" end;

fun run text thy = execute (parse Position.start text thy) thy;

(* An interrupt is caught too, since that is how a tactic that overflows the stack ends. *)
fun attempt (step: step) on_failure work thy =
  let
    val limit = Time.fromMilliseconds (#milliseconds step);
    val (answer, thy') =
      (case Exn.capture (Timeout.apply limit work) (File.read (file thy step "text")) of
        Exn.Res result => result
      | Exn.Exn (Timeout.TIMEOUT _) => (["timeout"], on_failure thy)
      | Exn.Exn exn =>
          (["refused", XML.content_of (YXML.parse_body (Runtime.exn_message exn))], on_failure thy));
    val _ = File.write (file thy step "answer") (cat_lines answer);
  in thy' end;

fun ours step thy = attempt step (Failed.put true) (fn text => (["accepted"], run text thy)) thy;

(* No audit finds an axiom, and ML could do anything, so a user's text may hold only the listed commands.
   Isabelle's own parser says which it holds. *)
fun users step line thy =
  let
    val allowed = "<ignored>" :: "<malformed>" :: split_lines (File.read (path thy "allowed"));
    fun check command =
      if member (op =) allowed (Toplevel.name_of command) then command
      else
        error ("vouchsafe does not allow the command " ^ quote (Toplevel.name_of command) ^
          Position.here (Toplevel.pos_of command));
    fun work text =
      (["accepted"], execute (map check (parse (Position.line_file line "Proofs.thy") text thy)) thy);
  in attempt step I work thy end;

(* What a statement means where no name or notation of the user's is in scope.
   The theory in which it stands unproved is thrown away. *)
fun meaning name statement untouched =
  let
    val scratch = Theory.begin_theory ("Scratch", Position.none) [untouched];
    val stated = run (cat_lines ["declare [[quick_and_dirty]]", statement, "sorry"]) scratch;
  in Thm.plain_prop_of (Global_Theory.get_thm stated name) end;

(* Proves the theorem `name`, and says whether it is the one in steps/N.statement, and what it rests on. *)
fun audited step name untouched thy =
  let
    fun work text =
      let
        val thy' = run text thy;
        val theorem = Global_Theory.get_thm thy' name;
        val expected = meaning name (File.read (file thy step "statement")) untouched;
        val answer =
          ["theorem " ^ name,
           if Thm.plain_prop_of theorem aconv expected then "as stated" else "not as stated",
           space_implode " " ("oracles:" :: map (fst o fst) (Thm_Deps.all_oracles [theorem]))];
      in (answer, thy') end;
  in attempt step (Failed.put true) work thy end;

end;
