(** * The program logic

    [hoare a A c B]: in the activation [a], from a state that satisfies [A], the command [c] does not fail, and if it
    ends in the way [how], it does so in a state that satisfies [B how]. Each rule demands the command's checks.

    The partial and the total logic differ in two premises, of the rules for loops and for calls. *)

From Vouchsafe Require Export Core.Preservation.

Definition assertion := state -> Prop.
Definition consequent := exit -> assertion.

(** [B], with [A] in its place for a normal end. *)
Definition normally (A : assertion) (B : consequent) : consequent :=
  fun how => match how with Normally => A | Through _ => B how end.

(** A procedure, and the state in which it is entered. *)
Definition arrival := (name * state)%type.

Inductive correctness :=
| Partial
(** Each call must go down in [before], which the soundness theorem demands to be well founded. *)
| Total (before : arrival -> arrival -> Prop).

Section Hoare.
  Variable P : program.
  (** Whether [Assume] is believed. If not, it must be proved. *)
  Variable trusting : bool.
  Variable mode : correctness.

  (** A caller knows only the contract. *)
  Definition call_assertion (a : activation) (q : name) (arguments results : list assignment) (B : consequent) :=
    fun s =>
      let s1 := perform P (present a s) arguments s in
      ready P a (Call q arguments results) s /\
      match mode with Partial => True | Total before => may_start P q s1 -> before (q, s1) (running a, entry a) end /\
      forall t, delivers P q s1 t -> pass P (assignable P (returned a s t) results) /\ B Normally (resume P a q results s t).

  Inductive hoare : activation -> assertion -> command -> consequent -> Prop :=
  | hoare_skip a (B : consequent) :
      hoare a (B Normally) Skip B
  | hoare_seq a A c1 M c2 B :
      hoare a A c1 (normally M B) ->
      hoare a M c2 B ->
      hoare a A (Seq c1 c2) B
  | hoare_assign a xs (B : consequent) :
      hoare a (fun s => ready P a (Assign xs) s /\ B Normally (perform P (present a s) xs s)) (Assign xs) B
  | hoare_havoc a x (B : consequent) :
      hoare a (fun s => forall v, B Normally (scramble P x v s)) (Havoc x) B
  | hoare_assert a why clauses (B : consequent) :
      hoare a (fun s => ready P a (Assert why clauses) s /\ B Normally s) (Assert why clauses) B
  | hoare_assume a f (B : consequent) :
      hoare a (fun s => ready P a (Assume f) s /\
                        (trusting = false -> true_in P (present a s) f) /\
                        (true_in P (present a s) f -> B Normally s)) (Assume f) B
  | hoare_cut a xs clauses (B : consequent) :
      hoare a (fun s => ready P a (Cut xs clauses) s /\ B Normally s) (Cut xs clauses) B
  | hoare_if a (A : assertion) f c1 c2 B :
      hoare a (fun s => A s /\ true_in P (present a s) f) c1 B ->
      hoare a (fun s => A s /\ ~ true_in P (present a s) f) c2 B ->
      hoare a (fun s => ready P a (If f c1 c2) s /\ A s) (If f c1 c2) B
  | hoare_choose a A c1 c2 B :
      hoare a A c1 B ->
      hoare a A c2 B ->
      hoare a A (Choose c1 c2) B
  | hoare_labelled a A l c (B : consequent) :
      hoare a A c (fun how => B (catch l how)) ->
      hoare a A (Labelled l c) B
  | hoare_exit a l (B : consequent) :
      hoare a (B (Through l)) (Exit l) B
  | hoare_remember a s m c B :
      hoare (remembering m s a) (eq s) c B ->
      hoare a (eq s) (Remember m c) B
  (** Any assertion [I] that implies the written invariant serves. A round must also lower the variant, if there is
      one, and the total logic demands one. *)
  | hoare_loop a (I : assertion) xs invariant variant c B :
      (mode <> Partial -> variant <> []) ->
      (forall s, I s -> ready P a (Loop xs invariant variant c) s) ->
      (forall s, I s -> hoare a (eq s) c (normally (fun t => pass P (round_end P a invariant variant s t) /\ I t) B)) ->
      hoare a I (Loop xs invariant variant c) B
  | hoare_call a q arguments results B :
      hoare a (call_assertion a q arguments results B) (Call q arguments results) B
  (** Every variable is known to lie in its type. *)
  | hoare_consequence a (A A' : assertion) c (B B' : consequent) :
      hoare a A' c B' ->
      (forall s, typed P s -> A s -> A' s) ->
      (forall how t, typed P t -> B' how t -> B how t) ->
      hoare a A c B
  (** The first state may be given a name. *)
  | hoare_each a (A : assertion) c B :
      (forall s, A s -> hoare a (eq s) c B) ->
      hoare a A c B
  (** What a command does not write keeps its value. *)
  | hoare_frame a s c (B : consequent) :
      hoare a (eq s) c (fun how t => unchanged_outside (written P c) s t -> B how t) ->
      hoare a (eq s) c B.

  (** The body writes what the procedure declares, leaves by no unknown label, and passes all its checks. *)
  Definition verified (p : name) : Prop :=
    incl (written P (routine P p)) (writes (procedure_of P p)) /\
    exits (routine P p) = [] /\
    forall s, may_start P p s -> hoare (entering p s) (eq s) (routine P p) (fun _ _ => True).
End Hoare.
