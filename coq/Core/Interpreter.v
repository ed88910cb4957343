(** * An interpreter

    A relation with a rule missing makes every claim of partial correctness true. This function has no way to be stuck,
    and [InterpreterFacts] shows that it agrees with the relation. Nothing in a certificate depends on it. *)

From Vouchsafe Require Export Core.Semantics.

(** What each [Havoc] stores. [Choose] goes left when the scalar cell is 0. *)
Definition choices := nat -> cells.

Definition later (stream : choices) : choices := fun n => stream (S n).

(** [None] means that the fuel ran out. *)
Definition answer := option (outcome * choices).

Section Interpreter.
  Variable P : program.
  (** Says whether a test holds of every integer, which no program can. *)
  Variable oracle : (Z -> bool) -> bool.

  Fixpoint decide (h : history) (b : bindings) (f : formula) : bool :=
    let val := value (meaning P) h b in
    match f with
    | Truth answer => answer
    | Compare op t u => compares op (val t) (val u)
    | Not f => negb (decide h b f)
    | Connect op f g => combines op (decide h b f) (decide h b g)
    | Ranged All k t u f => all_between (val t) (val u) (fun n => decide h (update b k n) f)
    | Ranged Any k t u f => some_between (val t) (val u) (fun n => decide h (update b k n) f)
    | Unbounded All k f => oracle (fun n => decide h (update b k n) f)
    | Unbounded Any k f => negb (oracle (fun n => negb (decide h (update b k n) f)))
    end.

  Fixpoint first_failure (demands : list demand) : option failure :=
    match demands with
    | [] => None
    | (h, (why, f)) :: rest => if decide h unbound f then first_failure rest else Some why
    end.

  Definition checking (demands : list demand) (stream : choices) (next : unit -> answer) : answer :=
    match first_failure demands with Some why => Some (Failed why, stream) | None => next tt end.

  Definition then_ (first : answer) (next : outcome -> choices -> answer) : answer :=
    match first with Some (o, stream) => next o stream | None => None end.

  Definition if_normal (first : answer) (next : state -> choices -> answer) : answer :=
    then_ first (fun o stream => match o with Ended Normally t => next t stream | _ => Some (o, stream) end).

  (** One rule, with [run] for its premises. *)
  Definition interpret (run : activation -> command -> state -> choices -> answer) a c s (stream : choices) : answer :=
    let h := present a s in
    checking (opening P a c s) stream (fun _ =>
      match c with
      | Skip | Assert _ _ | Cut _ _ => Some (Ended Normally s, stream)
      | Seq c1 c2 => if_normal (run a c1 s stream) (run a c2)
      | Assign assignments => Some (Ended Normally (perform P h assignments s), stream)
      | Havoc x => Some (Ended Normally (scramble P x (stream O) s), later stream)
      | Assume f => Some (if decide h unbound f then Ended Normally s else Failed Assumption, stream)
      | If f c1 c2 => run a (if decide h unbound f then c1 else c2) s stream
      | Choose c1 c2 => run a (if stream O [] =? 0 then c1 else c2) s (later stream)
      | Labelled l c =>
          then_ (run a c s stream) (fun o stream =>
            Some (match o with Ended how t => Ended (catch l how) t | Failed _ => o end, stream))
      | Exit l => Some (Ended (Through l) s, stream)
      | Remember m c => run (remembering m s a) c s stream
      | Loop _ invariant variant round =>
          if_normal (run a round s stream) (fun t stream =>
            checking (round_end P a invariant variant s t) stream (fun _ => run a c t stream))
      | Call q arguments results =>
          let s1 := perform P h arguments s in
          then_ (run (entering q s1) (routine P q) s1 stream) (fun o stream =>
            match o with
            | Ended Normally t =>
                checking (assignable P (returned a s t) results) stream (fun _ =>
                  Some (Ended Normally (resume P a q results s t), stream))
            | Ended (Through _) _ => Some (Failed Malformed, stream)
            | Failed _ => Some (o, stream)
            end)
      end).

  Fixpoint run (fuel : nat) (a : activation) (c : command) (s : state) (stream : choices) : answer :=
    match fuel with O => None | S fuel => interpret (run fuel) a c s stream end.

  (** Checks the precondition of [p], and runs it. *)
  Definition run_procedure (fuel : nat) (p : name) (s : state) (stream : choices) : option outcome :=
    option_map fst (checking (precondition P p s) stream (fun _ => run fuel (entering p s) (routine P p) s stream)).
End Interpreter.
