section \<open>The program logic\<close>

theory Hoare
  imports "../Core/Preservation"
begin

text \<open>
  \<open>hoare P trusting a A c B\<close>: in the activation \<open>a\<close>, from a state that satisfies \<open>A\<close>, the command \<open>c\<close>
  does not fail, and if it ends in the way \<open>how\<close>, it does so in a state that satisfies \<open>B how\<close>. Each
  rule demands the command's checks. \<open>Assume\<close> is believed if \<open>trusting\<close>, and must otherwise be proved.
\<close>

type_synonym assertion = "state \<Rightarrow> bool"
type_synonym consequent = "exit \<Rightarrow> assertion"

definition exactly :: "state \<Rightarrow> assertion" where
  "exactly s t \<longleftrightarrow> t = s"

text \<open>\<open>B\<close>, with \<open>A\<close> in its place for a normal end.\<close>

definition normally :: "assertion \<Rightarrow> consequent \<Rightarrow> consequent" where
  "normally A B how t \<longleftrightarrow> (if how = Normally then A t else B how t)"

text \<open>What must hold inside the block \<open>l\<close> for \<open>B\<close> to hold outside it.\<close>

definition catching :: "label \<Rightarrow> consequent \<Rightarrow> consequent" where
  "catching l B how t \<longleftrightarrow> B (catch l how) t"

text \<open>A caller knows only the contract.\<close>

definition call_assertion ::
  "program \<Rightarrow> activation \<Rightarrow> name \<Rightarrow> assignment list \<Rightarrow> assignment list \<Rightarrow> consequent \<Rightarrow> assertion" where
  "call_assertion P a q es rs B s \<longleftrightarrow>
    ready P a (Call q es rs) s \<and>
    (\<forall>t. delivers P q (perform (declared P) (present a s) es s) t \<longrightarrow>
      pass (declared P) (assignable (declared P) (returned a s t) rs) \<and>
      B Normally (resume P a q rs s t))"

text \<open>
  In the rule for loops, any assertion \<open>J\<close> that implies the written invariant serves, and a round
  must also lower the variant, if there is one. In the rule of consequence every variable is known
  to lie in its type. The last two rules give the first state a name, and say that what a command
  does not write keeps its value.
\<close>

inductive hoare :: "program \<Rightarrow> bool \<Rightarrow> activation \<Rightarrow> assertion \<Rightarrow> command \<Rightarrow> consequent \<Rightarrow> bool"
  for P :: program and trusting :: bool
where
  hoare_skip:
    "hoare P trusting a (B Normally) Skip B"
| hoare_seq:
    "hoare P trusting a A c1 (normally M B) \<Longrightarrow>
     hoare P trusting a M c2 B \<Longrightarrow>
     hoare P trusting a A (Seq c1 c2) B"
| hoare_assign:
    "hoare P trusting a
      (\<lambda>s. ready P a (Assign es) s \<and> B Normally (perform (declared P) (present a s) es s))
      (Assign es) B"
| hoare_havoc:
    "hoare P trusting a (\<lambda>s. \<forall>z. B Normally (scramble (declared P) x z s)) (Havoc x) B"
| hoare_assert:
    "hoare P trusting a (\<lambda>s. ready P a (Assert why fs) s \<and> B Normally s) (Assert why fs) B"
| hoare_assume:
    "hoare P trusting a
      (\<lambda>s. ready P a (Assume f) s \<and>
        (if true_in (declared P) (present a s) f then B Normally s else trusting))
      (Assume f) B"
| hoare_cut:
    "hoare P trusting a (\<lambda>s. ready P a (Cut xs fs) s \<and> B Normally s) (Cut xs fs) B"
| hoare_if:
    "hoare P trusting a (\<lambda>s. A s \<and> true_in (declared P) (present a s) f) c1 B \<Longrightarrow>
     hoare P trusting a (\<lambda>s. A s \<and> \<not> true_in (declared P) (present a s) f) c2 B \<Longrightarrow>
     hoare P trusting a (\<lambda>s. ready P a (If' f c1 c2) s \<and> A s) (If' f c1 c2) B"
| hoare_choose:
    "hoare P trusting a A c1 B \<Longrightarrow>
     hoare P trusting a A c2 B \<Longrightarrow>
     hoare P trusting a A (Choose c1 c2) B"
| hoare_labelled:
    "hoare P trusting a A c (catching l B) \<Longrightarrow>
     hoare P trusting a A (Labelled l c) B"
| hoare_exit:
    "hoare P trusting a (B (Through l)) (Exit l) B"
| hoare_remember:
    "hoare P trusting (remembering m s a) (exactly s) c B \<Longrightarrow>
     hoare P trusting a (exactly s) (Remember m c) B"
| hoare_loop:
    "\<forall>s. J s \<longrightarrow> ready P a (Loop xs fs vs c) s \<Longrightarrow>
     (\<And>s. J s \<Longrightarrow>
       hoare P trusting a (exactly s) c
         (normally (\<lambda>t. pass (declared P) (round_end (declared P) a fs vs s t) \<and> J t) B)) \<Longrightarrow>
     hoare P trusting a J (Loop xs fs vs c) B"
| hoare_call:
    "hoare P trusting a (call_assertion P a q es rs B) (Call q es rs) B"
| hoare_consequence:
    "hoare P trusting a A' c B' \<Longrightarrow>
     \<forall>s. typed (declared P) s \<longrightarrow> A s \<longrightarrow> A' s \<Longrightarrow>
     \<forall>how t. typed (declared P) t \<longrightarrow> B' how t \<longrightarrow> B how t \<Longrightarrow>
     hoare P trusting a A c B"
| hoare_each:
    "(\<And>s. A s \<Longrightarrow> hoare P trusting a (exactly s) c B) \<Longrightarrow>
     hoare P trusting a A c B"
| hoare_frame:
    "hoare P trusting a (exactly s) c (\<lambda>how t. unchanged_outside (written P c) s t \<longrightarrow> B how t) \<Longrightarrow>
     hoare P trusting a (exactly s) c B"

text \<open>The body writes what the procedure declares, and leaves by no unknown label.\<close>

definition well_scoped :: "program \<Rightarrow> name \<Rightarrow> bool" where
  "well_scoped P p \<longleftrightarrow>
    set (written P (routine P p)) \<subseteq> set (writes (procedure_of P p)) \<and> exits (routine P p) = []"

definition verified :: "program \<Rightarrow> bool \<Rightarrow> name \<Rightarrow> bool" where
  "verified P trusting p \<longleftrightarrow>
    well_scoped P p \<and>
    (\<forall>s. may_start P p s \<longrightarrow> hoare P trusting (entering p s) (exactly s) (routine P p) (\<lambda>how t. True))"

subsection \<open>Derived rules\<close>

lemma normallyI: "(how = Normally \<Longrightarrow> A t) \<Longrightarrow> (how \<noteq> Normally \<Longrightarrow> B how t) \<Longrightarrow> normally A B how t"
  by (cases "how = Normally") (simp_all add: normally_def)

lemma normallyD: "normally A B Normally t \<Longrightarrow> A t"
  by (simp add: normally_def)

lemma derive:
  assumes "hoare P trusting a A c B" and "A s"
  shows "hoare P trusting a (exactly s) c B"
  using assms(1)
proof (rule hoare_consequence)
  from assms(2) show "\<forall>t. typed (declared P) t \<longrightarrow> exactly s t \<longrightarrow> A t" by (simp add: exactly_def)
  show "\<forall>how t. typed (declared P) t \<longrightarrow> B how t \<longrightarrow> B how t" by blast
qed

lemma derive_weaken:
  assumes "hoare P trusting a A c B'"
    and "\<And>how t. typed (declared P) t \<Longrightarrow> B' how t \<Longrightarrow> B how t"
  shows "hoare P trusting a A c B"
  using assms(1)
proof (rule hoare_consequence)
  show "\<forall>s. typed (declared P) s \<longrightarrow> A s \<longrightarrow> A s" by blast
  from assms(2) show "\<forall>how t. typed (declared P) t \<longrightarrow> B' how t \<longrightarrow> B how t" by blast
qed

lemma derive_if:
  assumes "ready P a (If' f c1 c2) s"
    and yes: "true_in (declared P) (present a s) f \<Longrightarrow> hoare P trusting a (exactly s) c1 B"
    and otherwise: "\<not> true_in (declared P) (present a s) f \<Longrightarrow> hoare P trusting a (exactly s) c2 B"
  shows "hoare P trusting a (exactly s) (If' f c1 c2) B"
proof -
  have "hoare P trusting a (\<lambda>t. exactly s t \<and> true_in (declared P) (present a t) f) c1 B"
  proof (rule hoare_each)
    fix t
    assume "exactly s t \<and> true_in (declared P) (present a t) f"
    then have t: "t = s" and f: "true_in (declared P) (present a s) f"
      by (auto simp add: exactly_def)
    show "hoare P trusting a (exactly t) c1 B" unfolding t by (rule yes [OF f])
  qed
  moreover
  have "hoare P trusting a (\<lambda>t. exactly s t \<and> \<not> true_in (declared P) (present a t) f) c2 B"
  proof (rule hoare_each)
    fix t
    assume "exactly s t \<and> \<not> true_in (declared P) (present a t) f"
    then have t: "t = s" and f: "\<not> true_in (declared P) (present a s) f"
      by (auto simp add: exactly_def)
    show "hoare P trusting a (exactly t) c2 B" unfolding t by (rule otherwise [OF f])
  qed
  ultimately have "hoare P trusting a (\<lambda>t. ready P a (If' f c1 c2) t \<and> exactly s t) (If' f c1 c2) B"
    by (rule hoare_if)
  then show ?thesis by (rule derive) (simp add: exactly_def assms(1))
qed

end
