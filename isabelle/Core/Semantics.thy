section \<open>The natural semantics\<close>

theory Semantics
  imports Functions Derived
begin

text \<open>
  Trusted. A run of a command ends normally, leaves through a label, or fails. A run that goes on
  for ever has no derivation; \<open>ends\<close> says that there is no such run.
\<close>

datatype exit = Normally | Through label

datatype outcome = Ended exit state | Failed failure

text \<open>What a running procedure knows beside the current state.\<close>

datatype activation = Activation (running: name) (entry: state) (past: history)

definition entering :: "name \<Rightarrow> state \<Rightarrow> activation" where
  "entering p s = Activation p s (\<lambda>m. s)"

definition remembering :: "moment \<Rightarrow> state \<Rightarrow> activation \<Rightarrow> activation" where
  "remembering m s a = Activation (running a) (entry a) (update (past a) m s)"

definition present :: "activation \<Rightarrow> state \<Rightarrow> history" where
  "present a s = update (past a) Now s"

definition catch :: "label \<Rightarrow> exit \<Rightarrow> exit" where
  "catch l how = (if how = Through l then Normally else how)"

definition Return :: label where "Return = 1"

subsection \<open>Demands\<close>

text \<open>A check, with the history in which it is evaluated.\<close>

type_synonym demand = "history \<times> check"

definition at' :: "history \<Rightarrow> check list \<Rightarrow> demand list" where
  "at' h cs = map (\<lambda>c. (h, c)) cs"

definition blame :: "failure \<Rightarrow> check list \<Rightarrow> check list" where
  "blame why cs = map (\<lambda>c. (why, snd c)) cs"

definition met :: "declarations \<Rightarrow> demand \<Rightarrow> bool" where
  "met d x \<longleftrightarrow> true_in d (fst x) (snd (snd x))"

primrec pass :: "declarations \<Rightarrow> demand list \<Rightarrow> bool" where
  "pass d [] = True"
| "pass d (x # xs) = (met d x \<and> pass d xs)"

text \<open>The first demand that is not met decides how the run fails.\<close>

primrec fail :: "declarations \<Rightarrow> demand list \<Rightarrow> failure \<Rightarrow> bool" where
  "fail d [] why = False"
| "fail d (x # xs) why = (if met d x then fail d xs why else why = fst (snd x))"

subsection \<open>Assignment\<close>

text \<open>What \<open>x\<close> holds after it is assigned in \<open>s\<close>, with the source read in \<open>h\<close>.\<close>

primrec store :: "declarations \<Rightarrow> history \<Rightarrow> state \<Rightarrow> variable \<Rightarrow> source \<Rightarrow> cells" where
  "store d h s x (Cell ts t) = (\<lambda>ix. if ix = map (eval d h) ts then eval d h t else s x ix)"
| "store d h s x (Fill ks t) =
    (\<lambda>ix. if in_limits (h Now) (dimensions (type_of d x)) ix
      then value' (meaning d) h (bind' ks ix unbound) t else s x ix)"
| "store d h s x (Copy m y) = h m y"

primrec perform :: "declarations \<Rightarrow> history \<Rightarrow> assignment list \<Rightarrow> state \<Rightarrow> state" where
  "perform d h [] s = s"
| "perform d h (e # es) s = perform d h es (update s (fst e) (store d h s (fst e) (snd e)))"

definition assignable :: "declarations \<Rightarrow> history \<Rightarrow> assignment list \<Rightarrow> demand list" where
  "assignable d h es = at' h (assignment_checks d es)"

text \<open>As \<open>z\<close> ranges over all contents, this ranges over all those of the type.\<close>

definition scramble :: "declarations \<Rightarrow> variable \<Rightarrow> cells \<Rightarrow> state \<Rightarrow> state" where
  "scramble d x z s = update s x (\<lambda>ix. clamp (cell (type_of d x)) (z ix))"

text \<open>\<open>s\<close>, with the listed variables as they are in \<open>s0\<close>.\<close>

primrec restore :: "variable list \<Rightarrow> state \<Rightarrow> state \<Rightarrow> state" where
  "restore [] s0 s = s"
| "restore (x # xs) s0 s = restore xs s0 (update s x (s0 x))"

subsection \<open>Annotations\<close>

definition asserted :: "declarations \<Rightarrow> history \<Rightarrow> failure \<Rightarrow> formula list \<Rightarrow> demand list" where
  "asserted d h why fs = at' h (assertion_checks d why fs)"

text \<open>Both variants are defined and the new one, \<open>ts\<close>, is lower, unless one of them is missing.\<close>

definition descends ::
  "declarations \<Rightarrow> history \<Rightarrow> term' list \<Rightarrow> history \<Rightarrow> term' list \<Rightarrow> demand list" where
  "descends d h ts h0 us =
    (if ts = [] \<or> us = [] then []
     else at' h0 (variant_checks d us) @ at' h (variant_checks d ts) @
       [(h, (Variant, Truth (falls (map (eval d h) ts) (map (eval d h0) us))))])"

text \<open>Due when a round of a loop that began in \<open>s\<close> comes back to the head in \<open>t\<close>.\<close>

definition round_end ::
  "declarations \<Rightarrow> activation \<Rightarrow> formula list \<Rightarrow> term' list \<Rightarrow> state \<Rightarrow> state \<Rightarrow> demand list" where
  "round_end d a fs vs s t =
    asserted d (present a t) InvariantKept fs @ descends d (present a t) vs (present a s) vs"

definition precondition :: "program \<Rightarrow> name \<Rightarrow> state \<Rightarrow> demand list" where
  "precondition P p s =
    at' (\<lambda>m. s)
      (blame Precondition (assertion_checks (declared P) Precondition (pre (procedure_of P p))))"

definition postcondition :: "program \<Rightarrow> name \<Rightarrow> state \<Rightarrow> state \<Rightarrow> demand list" where
  "postcondition P p s t =
    asserted (declared P) (present (entering p s) t) Postcondition (post (procedure_of P p))"

definition progress_clauses :: "program \<Rightarrow> name \<Rightarrow> name \<Rightarrow> formula list" where
  "progress_clauses P p q = map snd (filter (\<lambda>e. fst e = q) (progress (procedure_of P p)))"

text \<open>Due when \<open>p\<close>, which was entered in \<open>s\<close>, calls \<open>q\<close> in \<open>t\<close>.\<close>

definition advance :: "program \<Rightarrow> name \<Rightarrow> state \<Rightarrow> name \<Rightarrow> state \<Rightarrow> demand list" where
  "advance P p s q t =
    (if level (procedure_of P q) = level (procedure_of P p)
     then descends (declared P) (\<lambda>m. t) (variant (procedure_of P q))
       (\<lambda>m. s) (variant (procedure_of P p))
     else []) @
    at' (present (entering p s) t)
      (blame Progress (assertion_checks (declared P) Progress (progress_clauses P p q)))"

subsection \<open>Commands\<close>

text \<open>What is checked before a command does anything.\<close>

definition opening' :: "program \<Rightarrow> activation \<Rightarrow> command \<Rightarrow> state \<Rightarrow> demand list" where
  "opening' P a c s =
    (case c of
      Assign es \<Rightarrow> assignable (declared P) (present a s) es
    | Assert why fs \<Rightarrow> asserted (declared P) (present a s) why fs
    | Assume f \<Rightarrow> at' (present a s) (formula_checks (declared P) None f)
    | Cut xs fs \<Rightarrow> asserted (declared P) (present a s) Assertion fs
    | If' f c1 c2 \<Rightarrow> at' (present a s) (formula_checks (declared P) None f)
    | Loop xs fs vs c1 \<Rightarrow> asserted (declared P) (present a s) InvariantEntry fs
    | Call q es rs \<Rightarrow>
        assignable (declared P) (present a s) es @
        precondition P q (perform (declared P) (present a s) es s) @
        advance P (running a) (entry a) q (perform (declared P) (present a s) es s)
    | _ \<Rightarrow> [])"

definition ready :: "program \<Rightarrow> activation \<Rightarrow> command \<Rightarrow> state \<Rightarrow> bool" where
  "ready P a c s \<longleftrightarrow> pass (declared P) (opening' P a c s)"

text \<open>The callee's locals are put back, and then its results are assigned.\<close>

definition returned :: "activation \<Rightarrow> state \<Rightarrow> state \<Rightarrow> history" where
  "returned a s t = update (present a s) Returned t"

definition resume :: "program \<Rightarrow> activation \<Rightarrow> name \<Rightarrow> assignment list \<Rightarrow> state \<Rightarrow> state \<Rightarrow> state" where
  "resume P a q rs s t =
    perform (declared P) (returned a s t) rs (restore (locals (procedure_of P q)) s t)"

text \<open>\<open>R\<close> says how procedures run. \<open>runs\<close>, below, ties the knot.\<close>

type_synonym invocation = "name \<Rightarrow> state \<Rightarrow> outcome \<Rightarrow> bool"

inductive exec :: "program \<Rightarrow> invocation \<Rightarrow> activation \<Rightarrow> command \<Rightarrow> state \<Rightarrow> outcome \<Rightarrow> bool"
  for P :: program and R :: invocation
where
  exec_check:
    "fail (declared P) (opening' P a c s) why \<Longrightarrow>
     exec P R a c s (Failed why)"
| exec_skip:
    "exec P R a Skip s (Ended Normally s)"
| exec_seq:
    "exec P R a c1 s (Ended Normally t) \<Longrightarrow>
     exec P R a c2 t r \<Longrightarrow>
     exec P R a (Seq c1 c2) s r"
| exec_seq_stop:
    "exec P R a c1 s r \<Longrightarrow>
     \<forall>t. r \<noteq> Ended Normally t \<Longrightarrow>
     exec P R a (Seq c1 c2) s r"
| exec_assign:
    "ready P a (Assign es) s \<Longrightarrow>
     exec P R a (Assign es) s (Ended Normally (perform (declared P) (present a s) es s))"
| exec_havoc:
    "exec P R a (Havoc x) s (Ended Normally (scramble (declared P) x z s))"
| exec_assert:
    "ready P a (Assert why fs) s \<Longrightarrow>
     exec P R a (Assert why fs) s (Ended Normally s)"
| exec_assume:
    "ready P a (Assume f) s \<Longrightarrow>
     true_in (declared P) (present a s) f \<Longrightarrow>
     exec P R a (Assume f) s (Ended Normally s)"
| exec_assume_false:
    "ready P a (Assume f) s \<Longrightarrow>
     \<not> true_in (declared P) (present a s) f \<Longrightarrow>
     exec P R a (Assume f) s (Failed Assumption)"
| exec_cut:
    "ready P a (Cut xs fs) s \<Longrightarrow>
     exec P R a (Cut xs fs) s (Ended Normally s)"
| exec_then:
    "ready P a (If' f c1 c2) s \<Longrightarrow>
     true_in (declared P) (present a s) f \<Longrightarrow>
     exec P R a c1 s r \<Longrightarrow>
     exec P R a (If' f c1 c2) s r"
| exec_else:
    "ready P a (If' f c1 c2) s \<Longrightarrow>
     \<not> true_in (declared P) (present a s) f \<Longrightarrow>
     exec P R a c2 s r \<Longrightarrow>
     exec P R a (If' f c1 c2) s r"
| exec_left:
    "exec P R a c1 s r \<Longrightarrow>
     exec P R a (Choose c1 c2) s r"
| exec_right:
    "exec P R a c2 s r \<Longrightarrow>
     exec P R a (Choose c1 c2) s r"
| exec_labelled:
    "exec P R a c s (Ended how t) \<Longrightarrow>
     exec P R a (Labelled l c) s (Ended (catch l how) t)"
| exec_labelled_fail:
    "exec P R a c s (Failed why) \<Longrightarrow>
     exec P R a (Labelled l c) s (Failed why)"
| exec_exit:
    "exec P R a (Exit l) s (Ended (Through l) s)"
| exec_remember:
    "exec P R (remembering m s a) c s r \<Longrightarrow>
     exec P R a (Remember m c) s r"
| exec_loop:
    "ready P a (Loop xs fs vs c) s \<Longrightarrow>
     exec P R a c s (Ended Normally t) \<Longrightarrow>
     pass (declared P) (round_end (declared P) a fs vs s t) \<Longrightarrow>
     exec P R a (Loop xs fs vs c) t r \<Longrightarrow>
     exec P R a (Loop xs fs vs c) s r"
| exec_loop_fail:
    "ready P a (Loop xs fs vs c) s \<Longrightarrow>
     exec P R a c s (Ended Normally t) \<Longrightarrow>
     fail (declared P) (round_end (declared P) a fs vs s t) why \<Longrightarrow>
     exec P R a (Loop xs fs vs c) s (Failed why)"
| exec_loop_stop:
    "ready P a (Loop xs fs vs c) s \<Longrightarrow>
     exec P R a c s r \<Longrightarrow>
     \<forall>t. r \<noteq> Ended Normally t \<Longrightarrow>
     exec P R a (Loop xs fs vs c) s r"
| exec_call:
    "ready P a (Call q es rs) s \<Longrightarrow>
     R q (perform (declared P) (present a s) es s) (Ended Normally t) \<Longrightarrow>
     pass (declared P) (assignable (declared P) (returned a s t) rs) \<Longrightarrow>
     exec P R a (Call q es rs) s (Ended Normally (resume P a q rs s t))"
| exec_call_results:
    "ready P a (Call q es rs) s \<Longrightarrow>
     R q (perform (declared P) (present a s) es s) (Ended Normally t) \<Longrightarrow>
     fail (declared P) (assignable (declared P) (returned a s t) rs) why \<Longrightarrow>
     exec P R a (Call q es rs) s (Failed why)"
| exec_call_fail:
    "ready P a (Call q es rs) s \<Longrightarrow>
     R q (perform (declared P) (present a s) es s) (Failed why) \<Longrightarrow>
     exec P R a (Call q es rs) s (Failed why)"
| exec_call_stray:
    "ready P a (Call q es rs) s \<Longrightarrow>
     R q (perform (declared P) (present a s) es s) (Ended (Through l) t) \<Longrightarrow>
     exec P R a (Call q es rs) s (Failed Malformed)"

subsection \<open>Procedures\<close>

definition routine :: "program \<Rightarrow> name \<Rightarrow> command" where
  "routine P p =
    Seq (Labelled Return (body (procedure_of P p))) (Assert Postcondition (post (procedure_of P p)))"

text \<open>A derivation is finite, so its calls nest to some depth. \<open>runs_within P n\<close> allows \<open>n\<close> levels.\<close>

primrec runs_within :: "program \<Rightarrow> nat \<Rightarrow> invocation" where
  "runs_within P 0 = (\<lambda>p s r. False)"
| "runs_within P (Suc n) = (\<lambda>p s r. exec P (runs_within P n) (entering p s) (routine P p) s r)"

definition runs :: "program \<Rightarrow> invocation" where
  "runs P p s r \<longleftrightarrow> (\<exists>n. runs_within P n p s r)"

subsection \<open>Termination\<close>

fun elementary :: "command \<Rightarrow> bool" where
  "elementary Skip = True"
| "elementary (Assign es) = True"
| "elementary (Havoc x) = True"
| "elementary (Assert why fs) = True"
| "elementary (Assume f) = True"
| "elementary (Cut xs fs) = True"
| "elementary (Exit l) = True"
| "elementary c = False"

text \<open>No run is infinite, whatever is chosen on the way. A run that fails is finite.\<close>

inductive ends :: "program \<Rightarrow> activation \<Rightarrow> command \<Rightarrow> state \<Rightarrow> bool" for P :: program where
  ends_at_once:
    "elementary c \<Longrightarrow>
     ends P a c s"
| ends_seq:
    "ends P a c1 s \<Longrightarrow>
     (\<And>t. exec P (runs P) a c1 s (Ended Normally t) \<Longrightarrow> ends P a c2 t) \<Longrightarrow>
     ends P a (Seq c1 c2) s"
| ends_if:
    "(ready P a (If' f c1 c2) s \<Longrightarrow> true_in (declared P) (present a s) f \<Longrightarrow> ends P a c1 s) \<Longrightarrow>
     (ready P a (If' f c1 c2) s \<Longrightarrow> \<not> true_in (declared P) (present a s) f \<Longrightarrow> ends P a c2 s) \<Longrightarrow>
     ends P a (If' f c1 c2) s"
| ends_choose:
    "ends P a c1 s \<Longrightarrow>
     ends P a c2 s \<Longrightarrow>
     ends P a (Choose c1 c2) s"
| ends_labelled:
    "ends P a c s \<Longrightarrow>
     ends P a (Labelled l c) s"
| ends_remember:
    "ends P (remembering m s a) c s \<Longrightarrow>
     ends P a (Remember m c) s"
| ends_loop:
    "(ready P a (Loop xs fs vs c) s \<Longrightarrow> ends P a c s) \<Longrightarrow>
     (\<And>t. ready P a (Loop xs fs vs c) s \<Longrightarrow>
       exec P (runs P) a c s (Ended Normally t) \<Longrightarrow>
       pass (declared P) (round_end (declared P) a fs vs s t) \<Longrightarrow>
       ends P a (Loop xs fs vs c) t) \<Longrightarrow>
     ends P a (Loop xs fs vs c) s"
| ends_call:
    "(\<And>t. t = perform (declared P) (present a s) es s \<Longrightarrow>
       ready P a (Call q es rs) s \<Longrightarrow>
       ends P (entering q t) (routine P q) t) \<Longrightarrow>
     ends P a (Call q es rs) s"

end
