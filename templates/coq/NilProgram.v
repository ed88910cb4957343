(** The mini-NIL program that the theorem is about. Numbers in comments are lines of the source. *)

From Vouchsafe Require Import Core.Base Nil.Syntax.
From Vouchsafe Require Nil.Translation.

Module Source.
  Import Nil.Syntax.Notations.

{% for name in variables %}
  Definition {{ name }} : Syntax.identifier := {{ loop.index }}%positive.
{% endfor %}
{% for name in binders %}
  Definition {{ name }} : Syntax.dummy := {{ loop.index }}%positive.
{% endfor %}

  Local Open Scope nil_scope.

  Definition program :=
    MAXINT {{ max_int }}
{% for field, items in fields %}
    {{ field }} {{ items }}
{% endfor %}
    END.
End Source.

(** How the paths from the start and from each invariant are laid out. The theorem does not depend on these. *)
Module Layout.
  Import Nil.Translation.

  Definition plans : list plan := {{ plans }}.
End Layout.

Definition declarations := Nil.Translation.translate_preamble Source.program.
Definition program := Nil.Translation.translate Source.program Layout.plans.
