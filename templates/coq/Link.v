{% if cuts %}
Module {{ unit }}'cuts.
  Import Core.Notations.
  Local Open Scope core_scope.
{% for binder in binders %}
  Definition {{ binder }} : binder := {{ loop.index }}%positive.
{% endfor %}
  Definition tree := {{ cuts }}.
End {{ unit }}'cuts.

{% endif %}
Definition {{ unit }}'links : list link := [
{% for link in links %}
  {{ link }}{{ "" if loop.last else ";" }}
{% endfor %}
].

Lemma {{ unit }}'link{{ bodies }} : every claim {{ unit }}'links -> {{ claim }}.
Proof.
  link_conditions {{ unit ~ "'cuts.tree" if cuts else "Uncut" }} ([
{% for slice in slices %}
    {{ slice }}{{ "" if loop.last else ";" }}
{% endfor %}
  ] : list slice).
Qed.

