(** * The meaning of logic functions

    Trusted. Each is defined by recursion on its level and variant, whatever its body says: an
    application on which they do not fall counts as 0. So no definition can be an inconsistent
    axiom. The final theorem says that this never happens, and that each function equals its body
    ([well_defined]); a reader who has that need not follow the construction. *)

From Vouchsafe Require Export Core.Checks Core.Order.

(** Whether the indices lie within those of the bounds that are fixed. *)
Fixpoint in_region (bounds : list (bound * bound)) (indices : list Z) : bool :=
  match bounds, indices with
  | [], [] => true
  | (Fixed first, Fixed last) :: bounds, i :: indices =>
      (first <=? i) && (i <=? last) && in_region bounds indices
  | _ :: bounds, _ :: indices => in_region bounds indices
  | _, _ => false
  end.

Section Functions.
  Variable d : declarations.

  (** The state in which each parameter holds its argument. *)
  Fixpoint passing (xs : list variable) (arguments : list cells) : state :=
    match xs, arguments with
    | x :: xs, a :: arguments => update (passing xs arguments) x a
    | _, _ => fun x _ => blank d x
    end.

  (** A function sees nothing of an array outside its bounds, and so gives equal results on equal
      arrays. *)
  Definition confine (s : state) : state :=
    fun x indices =>
      if in_region (dimensions (type_of d x)) indices then s x indices else blank d x.

  Definition inside (f : name) (arguments : list cells) : state :=
    confine (passing (parameters (function_of d f)) arguments).

  Definition measure_in (f : function) (s : state) : measure :=
    let number t :=
      value (fun _ _ => 0) (fun _ => s) unbound (substitute (fun x => Read Now x []) t) in
    (function_level f, map number (function_variant f)).

  Definition measure_of (f : name) (arguments : list cells) : measure :=
    measure_in (function_of d f) (inside f arguments).

  Definition evaluate (F : interpretation) : interpretation := fun f arguments =>
    clamp (result (function_of d f))
          (value F (fun _ => inside f arguments) unbound (definiens (function_of d f))).

  Fixpoint below (m : measure) (reachable : Acc (fun a b => precedes a b = true) m)
      : interpretation :=
    fun f arguments =>
      match bool_dec (precedes (measure_of f arguments) m) true with
      | left H => evaluate (below (measure_of f arguments) (Acc_inv reachable H)) f arguments
      | right _ => 0
      end.

  (** [Acc_intro_generator] lets this compute although the proof of well-foundedness is opaque. *)
  Definition meaning : interpretation := fun f arguments =>
    let m := measure_of f arguments in
    evaluate (below m (Acc_intro_generator 40 precedes_well_founded m)) f arguments.

  (** Every cell of every variable lies in its range. *)
  Definition typed (s : state) : Prop :=
    forall x indices, contains (cell (type_of d x)) (s x indices).

  (** On arguments of the right types, no check in the body fails, and the function equals its
      body. *)
  Definition well_defined (f : name) : Prop := forall arguments,
    let definition := function_of d f in
    let s := passing (parameters definition) arguments in
    typed s ->
    Forall (fun c => holds meaning (fun _ => s) unbound (snd c))
           (definition_checks d definition) /\
    meaning f arguments = value meaning (fun _ => s) unbound (definiens definition).
End Functions.
