(** * Symbolic states, and the ways to combine steps between them

    Each new value is named once, and two paths that meet are joined by one disjunction of what each learnt since they
    parted. So the output does not double at each branch. *)

From Vouchsafe Require Export Generator.Facts.

(** The symbol that stands for each variable's value, sorted by variable. One with no entry still has its first. *)
Definition naming := list (variable * symbol).

Fixpoint named (names : naming) (x : variable) : symbol :=
  match names with
  | [] => (1%positive, x)
  | (y, a) :: names => if Pos.eqb x y then a else named names x
  end.

Fixpoint name_as (x : variable) (a : symbol) (names : naming) : naming :=
  match names with
  | [] => [(x, a)]
  | (y, b) :: rest =>
      match Pos.compare x y with Lt => (x, a) :: names | Eq => (x, a) :: rest | Gt => (y, b) :: name_as x a rest end
  end.

Definition renew (stamp : moment) (xs : list variable) (names : naming) : naming :=
  fold_right (fun x => name_as x (stamp, x)) names xs.

(** No symbol on a path has the stamp [fresh] or a later one. The facts stand newest first. *)
Record path := Path { learnt : list premise; names : naming; fresh : positive }.

Definition start : path := Path [] [] 2.

(** A path that goes on from [before]. *)
Definition extend (before after : path) : path := Path (learnt after ++ learnt before) (names after) (fresh after).

(** A step takes all that is known, and gives only what it adds, for each way in which it can end. *)
Record effect := Effect { leaving : exit -> option path; conditions : list condition }.
Definition step := path -> effect.

Definition same_symbol (a b : symbol) : bool := Pos.eqb (fst a) (fst b) && Pos.eqb (snd a) (snd b).

Definition differing (one other : naming) : list variable :=
  let differ entry := negb (same_symbol (named one (fst entry)) (named other (fst entry))) in
  map fst (renew 1%positive (map fst (filter differ (one ++ other))) []).

Section Steps.
  Variable d : declarations.

  Definition rank (x : variable) : nat := length (dimensions (type_of d x)).

  Definition join (one other : option path) : option path :=
    match one, other with
    | Some p, Some q =>
        let stamp := Pos.max (fresh p) (fresh q) in
        let xs := differing (names p) (names q) in
        let side r := rev_append (learnt r) (map (fun x => Same (stamp, x) (named (names r) x) (rank x)) xs) in
        Some (Path [Either (side p) (side q)] (renew stamp xs (names p)) (Pos.succ stamp))
    | None, p | p, None => p
    end.

  Definition ending (p : option path) : exit -> option path :=
    fun how => match how with Normally => p | Through _ => None end.

  Definition continue (p : path) : effect := Effect (ending (Some p)) [].

  Definition learn (xs : list premise) : step := fun p => continue (Path xs (names p) (fresh p)).

  Definition nothing : step := learn [].

  Definition prove (f : formula) : step :=
    fun p => Effect (leaving (learn [Holds f] p)) [Condition (learnt p) f].

  Definition forget (xs : list variable) : step :=
    fun p => continue (Path [] (renew (fresh p) xs (names p)) (Pos.succ (fresh p))).

  Definition alias (x : variable) (a : symbol) : step := fun p => continue (Path [] (name_as x a (names p)) (fresh p)).

  Definition with_names (next : naming -> step) : step := fun p => next (names p) p.

  Definition leave (l : label) : step := fun p =>
    Effect (fun how => match how with
                       | Through l' => if Pos.eqb l' l then Some (Path [] (names p) (fresh p)) else None
                       | Normally => None
                       end) [].

  (** Code that no path reaches gives no conditions. *)
  Definition andthen (first second : step) : step := fun p =>
    let e1 := first p in
    match leaving e1 Normally with
    | None => e1
    | Some q =>
        let e2 := second (extend p q) in
        let later how := option_map (extend q) (leaving e2 how) in
        Effect (fun how => match how with Normally => later how | _ => join (leaving e1 how) (later how) end)
               (conditions e1 ++ conditions e2)
    end.

  Definition either (one other : step) : step := fun p =>
    let (e1, e2) := (one p, other p) in
    Effect (fun how => join (leaving e1 how) (leaving e2 how)) (conditions e1 ++ conditions e2).

  Definition labelled (l : label) (inner : step) : step := fun p =>
    let e := inner p in
    Effect (fun how => match how with
                       | Normally => join (leaving e Normally) (leaving e (Through l))
                       | Through l' => if Pos.eqb l' l then None else leaving e how
                       end)
           (conditions e).

  (** A path that ends normally goes no further. *)
  Definition only_exits (inner : step) : step := fun p =>
    let e := inner p in
    Effect (fun how => match how with Normally => None | _ => leaving e how end) (conditions e).

  Definition each {A} (f : A -> step) (xs : list A) : step := fold_right (fun x => andthen (f x)) nothing xs.
End Steps.
