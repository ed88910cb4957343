(** * Operations on formulas

    Substitution, and formulas that say that an expression is defined and that a variant has
    fallen. The small-step semantics and the textbook rules are written with them. *)

Set Warnings "-deprecated-from-Coq".
From Coq Require Import Lia.
From Vouchsafe Require Export While.Statement.

Lemma holds_true s : holds s true.
Proof. split; exact I. Qed.

Lemma holds_and s f g : holds s <( f && g )> <-> holds s f /\ holds s g.
Proof. unfold holds. cbn. tauto. Qed.

(** ** Definedness *)

(** [f], after the conditions under which [e] is defined. Without [/], [%] and [^] it is just [f]. *)
Fixpoint guard (e : expr) (f : formula) : formula :=
  match e with
  | Num _ | Var _ => f
  | Neg a => guard a f
  | Op (Plus | Minus | Times) a b => guard a (guard b f)
  | Op (Divide | Modulo) a b => guard a (guard b <( b != 0 && f )>)
  | Op Power a b => guard a (guard b <( 0 <= b && f )>)
  end.

Lemma holds_guard s e : forall f, holds s (guard e f) <-> defined s e /\ holds s f.
Proof.
  induction e as [| |a IH|op a IHa b IHb]; intros f; cbn; try easy.
  destruct op; rewrite IHa, IHb; unfold holds; cbn; tauto.
Qed.

Definition guards (es : list expr) (f : formula) : formula := fold_right guard f es.

Lemma holds_guards s es f : holds s (guards es f) <-> Forall (defined s) es /\ holds s f.
Proof.
  induction es as [|e es IH]; cbn.
  - intuition.
  - rewrite holds_guard, Forall_cons_iff. fold (guards es f). tauto.
Qed.

(** ** Substitution

    A substitution replaces all variables at once. *)
Definition substitution := name -> expr.

Definition extend (sigma : substitution) (x : name) (e : expr) : substitution :=
  fun y => if Pos.eqb y x then e else sigma y.

Fixpoint replace (sigma : substitution) (e : expr) : expr :=
  match e with
  | Num n => Num n
  | Var x => sigma x
  | Neg a => Neg (replace sigma a)
  | Op op a b => Op op (replace sigma a) (replace sigma b)
  end.

Fixpoint reads (e : expr) : list name :=
  match e with
  | Num _ => []
  | Var x => [x]
  | Neg a => reads a
  | Op _ a b => reads a ++ reads b
  end.

Fixpoint free (f : formula) : list name :=
  match f with
  | Truth _ => []
  | Compare _ a b => reads a ++ reads b
  | Not g => free g
  | And g h | Or g h | Implies g h | Iff g h => free g ++ free h
  | ForAll x g | ThereIs x g => filter (fun y => negb (Pos.eqb y x)) (free g)
  end.

(** [x] if it is not taken, and otherwise a name above all that are. *)
Definition avoiding (taken : list name) (x : name) : name :=
  if existsb (Pos.eqb x) taken then Pos.succ (fold_right Pos.max 1%positive taken) else x.

Lemma avoiding_fresh taken x : ~ In (avoiding taken x) taken.
Proof.
  unfold avoiding. destruct (existsb _ _) eqn:Hx; intros Hin.
  - assert (bound : forall y, In y taken -> (y <= fold_right Pos.max 1 taken)%positive).
    { clear. induction taken as [|z taken IH]; cbn; [easy|]. intros y [<-|H%IH]; lia. }
    apply bound in Hin. lia.
  - enough (existsb (Pos.eqb x) taken = true) by congruence.
    apply existsb_exists. eauto using Pos.eqb_refl.
Qed.

(** A quantifier is renamed if it would capture a variable that the substitution brings in. *)
Fixpoint substitute (sigma : substitution) (f : formula) : formula :=
  let renamed x := avoiding (flat_map (fun y => reads (sigma y)) (free f)) x in
  match f with
  | Truth v => Truth v
  | Compare cmp a b => Compare cmp (replace sigma a) (replace sigma b)
  | Not g => Not (substitute sigma g)
  | And g h => And (substitute sigma g) (substitute sigma h)
  | Or g h => Or (substitute sigma g) (substitute sigma h)
  | Implies g h => Implies (substitute sigma g) (substitute sigma h)
  | Iff g h => Iff (substitute sigma g) (substitute sigma h)
  | ForAll x g => ForAll (renamed x) (substitute (extend sigma x (renamed x)) g)
  | ThereIs x g => ThereIs (renamed x) (substitute (extend sigma x (renamed x)) g)
  end.

(** On the variables [xs], substituting [sigma] and evaluating in [s] is evaluating in [t]. *)
Definition describes (sigma : substitution) (s t : state) (xs : list name) : Prop :=
  forall x, In x xs -> defined s (sigma x) /\ value s (sigma x) = t x.

Lemma describes_app sigma s t xs ys :
  describes sigma s t (xs ++ ys) -> describes sigma s t xs /\ describes sigma s t ys.
Proof. intros H. split; intros x Hx; apply H, in_or_app; auto. Qed.

Lemma replace_correct sigma s t e :
  describes sigma s t (reads e) ->
  value s (replace sigma e) = value t e /\ (defined s (replace sigma e) <-> defined t e).
Proof.
  induction e as [n|x|a IH|op a IHa b IHb]; cbn.
  - easy.
  - intros H. destruct (H x); cbn; tauto.
  - now intros [-> Ha]%IH.
  - intros [[-> Ha]%IHa [-> Hb]%IHb]%describes_app. tauto.
Qed.

Lemma update_unread s z n e :
  ~ In z (reads e) -> value (update s z n) e = value s e /\ (defined (update s z n) e <-> defined s e).
Proof.
  induction e as [m|x|a IH|op a IHa b IHb]; cbn; rewrite ?in_app_iff; intros Hz.
  - easy.
  - unfold update. destruct (Pos.eqb_spec x z); tauto.
  - now destruct (IH Hz) as [-> Ha].
  - destruct IHa as [-> Ha]; [tauto|]. destruct IHb as [-> Hb]; tauto.
Qed.

Lemma describes_under sigma s t x xs n :
  let outer := filter (fun y => negb (Pos.eqb y x)) xs in
  let z := avoiding (flat_map (fun y => reads (sigma y)) outer) x in
  describes sigma s t outer -> describes (extend sigma x z) (update s z n) (update t x n) xs.
Proof.
  intros outer z H y Hy. unfold extend, update at 3. destruct (Pos.eqb y x) eqn:Hyx.
  - cbn. unfold update. now rewrite Pos.eqb_refl.
  - assert (Houter : In y outer) by (apply filter_In; now rewrite Hyx).
    destruct (update_unread s z n (sigma y)) as [-> ->]; [|auto].
    intros Hz. apply (avoiding_fresh (flat_map (fun y => reads (sigma y)) outer) x), in_flat_map. eauto.
Qed.

Lemma substitute_correct f : forall sigma s t,
  describes sigma s t (free f) ->
  (truth s (substitute sigma f) <-> truth t f) /\ (meaningful s (substitute sigma f) <-> meaningful t f).
Proof.
  induction f as [|cmp a b|f IH|f IHf g IHg|f IHf g IHg|f IHf g IHg|f IHf g IHg|x f IH|x f IH];
    cbn; intros sigma s t.
  4-7: intros [[-> ->]%IHf [-> ->]%IHg]%describes_app; easy.
  - easy.
  - now intros [[-> ->]%replace_correct [-> ->]%replace_correct]%describes_app.
  - now intros [-> ->]%IH.
  - intros H. pose proof (fun n => IH _ _ _ (describes_under _ _ _ _ _ n H)) as Hbody.
    split; split; intros Hall n; apply Hbody, Hall.
  - intros H. pose proof (fun n => IH _ _ _ (describes_under _ _ _ _ _ n H)) as Hbody.
    split; split; [intros [n Hn]; exists n; apply Hbody, Hn ..| |]; intros Hall n; apply Hbody, Hall.
Qed.

(** The textbook's f[e/x], together with the demand that [e] be defined. *)
Definition assigned (x : name) (e : expr) (f : formula) : formula := guard e (substitute (extend Var x e) f).

(** The substitution lemma: to substitute in the formula is to update the state. *)
Theorem holds_assigned s x e f :
  holds s (assigned x e f) <-> defined s e /\ holds (update s x (value s e)) f.
Proof.
  unfold assigned. rewrite holds_guard. unfold holds.
  enough (H : defined s e -> describes (extend Var x e) s (update s x (value s e)) (free f)).
  { split; intros [He Hf]; destruct (substitute_correct _ _ _ _ (H He)); tauto. }
  intros He y _. unfold extend, update. now destruct (Pos.eqb y x).
Qed.

(** ** Variants *)

(** [below], as a formula. *)
Fixpoint descent (new old : list expr) : formula :=
  match new, old with
  | [n], [o] => <( 0 <= o && n < o )>
  | n :: new', o :: old' => Or <( 0 <= o && n < o )> (And <( n = o )> (descent new' old'))
  | _, _ => false
  end.

Definition fallen (new old : list expr) : formula := guards old (guards new (descent new old)).

Lemma holds_descent s new : forall old,
  Forall (defined s) new -> Forall (defined s) old ->
  meaningful s (descent new old) /\ (truth s (descent new old) <-> below (map (value s) new) (map (value s) old)).
Proof.
  induction new as [|n new IH]; intros [|o old]; try now (destruct new || idtac).
  intros [Hn Hnew]%Forall_cons_iff [Ho Hold]%Forall_cons_iff. specialize (IH old Hnew Hold).
  destruct new, old; cbn [descent] in *; cbn - [descent] in *; tauto.
Qed.

Lemma holds_fallen s new old :
  holds s (fallen new old) <->
  Forall (defined s) old /\ Forall (defined s) new /\ below (map (value s) new) (map (value s) old).
Proof.
  unfold fallen. rewrite !holds_guards. unfold holds. pose proof (holds_descent s new old). tauto.
Qed.

(** The variant with the values of [s] in the place of its variables. *)
Definition frozen (s : state) (V : list expr) : list expr := map (replace (fun x => Num (s x))) V.

Lemma frozen_correct s s' V :
  map (value s') (frozen s V) = map (value s) V /\ (Forall (defined s') (frozen s V) <-> Forall (defined s) V).
Proof.
  induction V as [|e V [IHvalues IHdefined]]; cbn; [intuition|]. fold (frozen s V).
  rewrite !Forall_cons_iff, IHvalues. destruct (replace_correct (fun x => Num (s x)) s' s e) as [-> ->]; [easy|tauto].
Qed.

(** What has to hold after a round that starts in [s]. *)
Definition progress_since (s : state) (V : list expr) : formula :=
  match V with [] => true | _ => fallen V (frozen s V) end.

Lemma holds_progress s s' V : holds s' (progress_since s V) <-> falls V s s'.
Proof.
  unfold falls, progress_since. destruct V as [|e V]; [intuition auto using holds_true|].
  rewrite holds_fallen. destruct (frozen_correct s s' (e :: V)) as [-> ->]. now intuition.
Qed.
