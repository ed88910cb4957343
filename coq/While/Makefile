# `make exercises` writes the student's copy of Course/Solutions.v, in which each solution is left open.
# It goes outside the library, so that nothing there is ever admitted.

HANDOUT ?= ../../target/handout

exercises: $(HANDOUT)/Exercises.v $(HANDOUT)/_CoqProject

$(HANDOUT)/Exercises.v: Course/Solutions.v
	mkdir -p '$(@D)'
	awk '/^Proof\. \(\* solution \*\)$$/ { print "Proof.\n  (* Your proof goes here, and ends in Qed. *)"; hidden = 1 } \
	     !hidden; \
	     hidden && /^Qed\.$$/ { print "Admitted."; hidden = 0 }' $< > '$@'

$(HANDOUT)/_CoqProject:
	mkdir -p '$(@D)'
	echo '-Q "$(abspath ..)" Vouchsafe' > '$@'

.PHONY: exercises
