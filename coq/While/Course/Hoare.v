(** * Hoare logic

    Rules that prove a triple {P} c {Q} from the text of [c], without running it. Assertions are
    predicates on states. [Soundness] shows that what the rules derive is true, and [Completeness]
    that what is true can be derived. [Textbook] restates them for formulas. *)

From Vouchsafe Require Export While.Statement.

(** A partial derivation shows that no run fails and that runs end only in [Q]. A total one also
    shows that they do end. They differ in one rule. *)
Inductive strength := Partial | Total.

Definition implies (P Q : assertion) : Prop := forall s, P s -> Q s.

(** [P], in a state where the test [b] came out true. *)
Definition given (b : formula) (P : assertion) : assertion := fun s => P s /\ holds s b.

(** At the head of a loop, [P] rules out both failures: a false annotation and an error in the test. *)
Definition safe_at_head (P : assertion) (b I : formula) : Prop :=
  forall s, P s -> holds s I /\ meaningful s b.

Inductive derivable (env : environment) (k : strength) : assertion -> command -> assertion -> Prop :=

(** (skip) What held before holds after. *)
| hoare_skip P :
    derivable env k P <{ skip }> P

(** (assign) reads backwards: [Q] holds afterwards if it holds now of the updated state. *)
| hoare_assign x e (Q : assertion) :
    derivable env k (fun s => defined s e /\ Q (update s x (value s e))) <{ x := e }> Q

(** (seq) needs an assertion [R] for the point between the two commands. *)
| hoare_seq P R Q c1 c2 :
    derivable env k P c1 R ->
    derivable env k R c2 Q ->
    derivable env k P <{ c1; c2 }> Q

(** (if) Each branch may assume the result of the test. *)
| hoare_if (P : assertion) Q b c1 c2 :
    (forall s, P s -> meaningful s b) ->
    derivable env k (given b P) c1 Q ->
    derivable env k (given <( !b )> P) c2 Q ->
    derivable env k P <{ if b then c1 else c2 }> Q

(** (while) [P] is the invariant: one round keeps it, so any number do. It may be any assertion
    that implies the annotation [I], and so any at all when the loop has none. This rule says
    nothing of termination. *)
| hoare_while P b I c :
    k = Partial ->
    safe_at_head P b I ->
    derivable env k (given b P) c P ->
    derivable env k P (While b I [] c) (given <( !b )> P)

(** (while-total) Each round also lowers a [measure] that was not negative. The logical variable
    [n] remembers its value at the start of the round. *)
| hoare_while_total P (measure : state -> Z) b I c :
    safe_at_head P b I ->
    (forall n, derivable env k (fun s => given b P s /\ measure s = n) c
                               (fun s => P s /\ 0 <= n /\ measure s < n)) ->
    derivable env k P (While b I [] c) (given <( !b )> P)

(** (while-variant) When the loop names its variant, that is what has to fall. *)
| hoare_while_variant P b I V c :
    V <> [] ->
    safe_at_head P b I ->
    (forall start, given b P start ->
       derivable env k (fun s => s = start) c (fun s => P s /\ falls V start s)) ->
    derivable env k P (While b I V c) (given <( !b )> P)

(** (ndet) Either side may run, so both must be right. *)
| hoare_ndet P Q c1 c2 :
    derivable env k P c1 Q ->
    derivable env k P c2 Q ->
    derivable env k P <{ c1 or c2 }> Q

(** (abort) must never be reached. *)
| hoare_abort Q :
    derivable env k (fun _ => False) <{ abort }> Q

(** (assert) demands its formula. *)
| hoare_assert f Q :
    derivable env k (given f Q) <{ assert f }> Q

(** (call) looks at the body, and so is of no use for recursion. *)
| hoare_call P Q p callee :
    env p = Some callee ->
    derivable env k P (body callee) (given (ensures callee) Q) ->
    derivable env k (given (requires callee) P) <{ call p }> Q

(** (consequence) Assume more, promise less. Here logic meets programs: these two implications
    become the verification conditions. *)
| hoare_consequence P P' Q Q' c :
    derivable env k P' c Q' ->
    implies P P' ->
    implies Q' Q ->
    derivable env k P c Q.

Lemma hoare_strengthen env k P P' Q c :
  derivable env k P' c Q -> implies P P' -> derivable env k P c Q.
Proof. intros H HP. now apply (hoare_consequence _ _ _ _ _ _ _ H HP). Qed.

Lemma hoare_weaken env k P Q Q' c :
  derivable env k P c Q' -> implies Q' Q -> derivable env k P c Q.
Proof. intros H HQ. now apply (hoare_consequence _ _ _ _ _ _ _ H). Qed.
