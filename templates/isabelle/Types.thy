lemma types_inhabited: "no_empty_type (declared {{ program }})"
  by evaluate
