(* Runs theories step by step, so that a proof which fails or loops costs only itself.

   Each line of the file steps/plan begins a theory or names a step. Step N reads steps/N.text and
   writes steps/N.answer, which src/prover/isabelle/answer.rs judges. A step that fails leaves the
   theory as it was. The file steps/done says that the plan was followed to its end. *)

signature DRIVER =
sig
  (* Follows the library's plan, and keeps its theories for the heap that is being built. *)
  val keep_library: theory -> unit
  (* Follows the plan beside a theory, whose ancestors the plan's theories may import. *)
  val check_in: theory -> unit
  (* Follows the plan of the working directory, in a bare ML process on the library's heap. *)
  val check_here: unit -> unit
end;

structure Driver: DRIVER =
struct

(** Commands **)

fun parse position text thy =
  Outer_Syntax.parse_text thy (fn () => error "A step begins no theory") position text;

fun execute each commands thy =
  let val state = fold each commands (initial_state thy) in
    if Toplevel.is_theory state then Toplevel.theory_of state else error "The proof does not end"
  end;

fun run text thy = execute execute_command (parse Position.start text thy) thy;


(** Steps **)

type step = {file: string -> Path.T, limit: Time.time};

(* Gives the new theory if `work` does. An interrupt is caught too, since that is how a tactic that
   overflows the stack ends. *)
fun attempt (step: step) work =
  let
    val (answer, thy) =
      (case Exn.capture work (File.read (#file step "text")) of
        Exn.Res (answer, thy) => (answer, SOME thy)
      | Exn.Exn (Timeout.TIMEOUT _) => (["timeout"], NONE)
      | Exn.Exn exn =>
          (["refused", XML.content_of (YXML.parse_body (Runtime.exn_message exn))], NONE));
    val _ = File.write (#file step "answer") (cat_lines answer);
  in thy end;

fun limited (step: step) work = attempt step (Timeout.apply (#limit step) work);

fun ours step thy = limited step (fn text => (["accepted"], run text thy));

(* A whole theory of the library. Each command has the time limit, and one that outlasts it is
   reported by its line. *)
fun library (step: step) thy =
  let
    fun each command state =
      Timeout.apply (#limit step) (execute_command command) state
        handle Timeout.TIMEOUT _ =>
          error ("No end in " ^ Time.fmt 0 (#limit step) ^ " seconds" ^
            Position.here (Toplevel.pos_of command));
    fun work text = (["accepted"], execute each (parse (Position.line 1) text thy) thy);
  in attempt step work end;

(* No audit finds an axiom, and ML could do anything, so a user's text may hold only the listed
   commands. Isabelle's own parser says which it holds. *)
fun users step allowed line thy =
  let
    fun check command =
      if member (op =) ("<ignored>" :: "<malformed>" :: allowed) (Toplevel.name_of command)
      then command
      else
        error ("vouchsafe does not allow the command " ^ quote (Toplevel.name_of command) ^
          Position.here (Toplevel.pos_of command));
    fun commands text = map check (parse (Position.line_file line "Proofs.thy") text thy);
  in limited step (fn text => (["accepted"], execute execute_command (commands text) thy)) end;

(* What a statement means where no name or notation of the user's is in scope.
   The theory in which it stands unproved is thrown away. *)
fun meaning name statement untouched =
  let
    val scratch = Theory.begin_theory ("Scratch", Position.none) [untouched];
    val stated = run (cat_lines ["declare [[quick_and_dirty]]", statement, "sorry"]) scratch;
  in Thm.plain_prop_of (Global_Theory.get_thm stated name) end;

(* Proves the theorem `name`, and says whether it is the one in steps/N.statement, and what it
   rests on. *)
fun audited (step: step) name untouched thy =
  limited step (fn text =>
    let
      val thy' = run text thy;
      val theorem = Global_Theory.get_thm thy' name;
      val expected = meaning name (File.read (#file step "statement")) untouched;
      val answer =
        ["theorem " ^ name,
         if Thm.plain_prop_of theorem aconv expected then "as stated" else "not as stated",
         space_implode " " ("oracles:" :: map (fst o fst) (Thm_Deps.all_oracles [theorem]))];
    in (answer, thy') end);


(** Plans **)

fun qualified name = "Vouchsafe." ^ name;

fun find theories name =
  (case find_first (member (op =) [name, qualified name] o Context.theory_long_name) theories of
    SOME thy => thy
  | NONE => error ("No theory " ^ quote name));

fun finish NONE theories = theories
  | finish (SOME thy) theories = Theory.end_theory thy :: theories;

(* Gives `known` and the new theories. After a step of ours has failed, those that would build on
   it are passed over. *)
fun follow folder known =
  let
    fun path name = Path.append folder (Path.make ["steps", name]);
    fun lines name = split_lines (File.read (path name));

    fun obey ("theory" :: name :: imports) (current, theories, failed) =
          let
            val theories' = finish current theories;
            val parents = map (find theories') imports;
            val thy = Theory.begin_theory (qualified name, Position.none) parents;
          in (SOME thy, theories', failed) end
      | obey (kind :: number :: milliseconds :: arguments) (SOME thy, theories, failed) =
          let
            val step =
              {file = fn extension => path (number ^ "." ^ extension),
               limit = Time.fromMilliseconds (Value.parse_int milliseconds)};
            val result =
              (case (kind, arguments, failed) of
                ("users", [line], _) =>
                  SOME (the_default thy (users step (lines "allowed") (Value.parse_int line) thy))
              | ("condition", [name, untouched], _) =>
                  audited step name (find theories untouched) thy
              | ("theorem", [name, untouched], false) =>
                  audited step name (find theories untouched) thy
              | ("support", [], false) => ours step thy
              | ("library", [], false) => library step thy
              | _ => NONE);
          in (SOME (the_default thy result), theories, failed orelse is_none result) end
      | obey words _ = error ("Bad line of the plan: " ^ space_implode " " words);

    val (last, theories, _) = fold (obey o space_explode " ") (lines "plan") (NONE, known, false);
    val _ = File.write (path "done") "";
  in finish last theories end;

(* What the heap keeps. Isabelle drops its options before it saves one. *)
val kept = Synchronized.var "Driver.kept" (Options.default (), []: theory list);

fun keep_library thy =
  let
    val folder = Resources.master_directory thy;
    val theories = follow folder (Theory.nodes_of thy);
    val _ = File.write (Path.append folder (Path.basic "ml")) (CommandLine.name ());
  in Synchronized.change kept (apsnd (K theories)) end;

fun check_in thy =
  let val known = #2 (Synchronized.value kept) @ Theory.nodes_of thy
  in ignore (follow (Resources.master_directory thy) known) end;

fun check_here () =
  let val (options, theories) = Synchronized.value kept in
    Options.set_default options;
    Multithreading.max_threads_update 1;
    ignore (follow Path.current theories)
  end;

end;
