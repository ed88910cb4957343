(** The syntax tree that the theorem is about. Numbers in comments are lines of the source. *)

From Vouchsafe Require Import Core.Notations.

{% for name in variables %}
Definition {{ name }} : variable := {{ loop.index }}%positive.
{% endfor %}
{% for name in binders %}
Definition {{ name }} : binder := {{ loop.index }}%positive.
{% endfor %}
{% for name in functions %}
Definition {{ name }} : name := {{ loop.index }}%positive.
{% endfor %}
{% for name, _ in procedures %}
Definition {{ name }} : name := {{ loop.index }}%positive.
{% endfor %}

Local Open Scope core_scope.

{% for definition in definitions %}
{{ definition }}
{% endfor %}
Definition declarations := Declarations
  (tabulate [
{% for declaration, remark in types %}
    {{ declaration }}{{ "" if loop.last else ";" }}  {{ remark }}
{% endfor %}
  ])
  (tabulate [{% for name in functions %}({{ name }}, {{ name }}'definition){{ "" if loop.last else "; " }}{% endfor %}]).

{% for body in bodies %}
{{ body }}
{% endfor %}
Definition program{{ " (bodies : name -> command)" if open else "" }} := Program declarations
  (tabulate [
{% for name, missing in procedures %}
    ({{ name }}, {{ name }}'definition{{ " bodies" if missing else "" }}){{ "" if loop.last else ";" }}
{% endfor %}
  ]).
