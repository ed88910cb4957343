(** The syntax tree that the theorem is about. Numbers in comments are lines of the source. *)

From Vouchsafe Require While.Translation.
From Vouchsafe Require Import While.Notations.

{% for name, key, remark in names %}
Definition {{ name }} : name := {{ key }}%positive.{{ "  " ~ remark if remark else "" }}
{% endfor %}

{% for name, lines in continuations %}
Definition {{ name }} : command := <{
{{ lines }}
}>.

{% endfor %}
Definition source : program := {|
  precondition := <( {{ precondition }} )>;
{% if declarations %}
  declarations := <[
{{ declarations }}
  ]>;
{% else %}
  declarations := [];
{% endif %}
  commands := <{
{{ commands }}
  }>;
  postcondition := <( {{ postcondition }} )>
|}.

(** The conditions are those of its translation. The theorem does not rest on these lines being right. *)
Definition program := Translation.translate
  (Translation.Advice [{{ forgotten | join("; ") }}] [
{% for level, writes in summaries %}
    ({{ loop.index }}%positive, ({{ level }}%N, [{{ writes | join("; ") }}])){{ "" if loop.last else ";" }}
{% endfor %}
  ]) source.
Definition declarations := Core.Syntax.declared program.
