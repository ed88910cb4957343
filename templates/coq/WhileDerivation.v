(** The program's Hoare derivation, to step through. The rules are those of [While.Course.Textbook], and each
    assertion comes from pushing the postcondition backwards. *)

From Vouchsafe Require Import While.Course.Arithmetic.
From {{ root }} Require Import Program.

Local Notation "{{ '{{ P }} c {{ Q }}' }}" := (provable (procedures source) {{ strength }} P c Q)
  (at level 0, P custom while_term at level 99, c custom while_command at level 99, Q custom while_term at level 99,
   format "'[v' {{ '{{  P  }}' }} '/  ' c '/' {{ '{{  Q  }}' }} ']'").

(** ** The conditions *)

{% for name, remark, statement in conditions %}
{{ remark }}
Definition {{ name }} : Prop :=
  {{ statement }}.

{% endfor %}
(** ** The derivation *)

Lemma derivation :
{% for name, _, _ in conditions %}
  {{ name }} ->
{% endfor %}
  provable (procedures source) {{ strength }} (precondition source) (main source) (postcondition source).
Proof.
  intros{% for name, _, _ in conditions %} {{ name }}'{% endfor %}.
  cbn [precondition postcondition main initialised commands While.Syntax.declarations source].
{{ script }}
Qed.

(** ** What follows from it

    [arithmetic] tries each condition, and one that it cannot prove stays a premise of [derived]. To prove that one by
    hand, start with [red; intros; to_arithmetic]. *)
Definition derived := ltac:(discharge derivation).
Check derived.

(** This theorem turns the derivation into a fact about runs. *)
Check {{ "total_soundness" if strength == "Total" else "soundness" }}.
