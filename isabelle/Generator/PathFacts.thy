section \<open>What the steps of the generator mean\<close>

theory PathFacts
  imports Worlds "../Logic/Hoare"
begin

text \<open>
  \<open>handles d K a B s\<close> says that the conditions of the step \<open>a\<close> are valid, from some symbolic state
  that describes \<open>s\<close> within the histories \<open>K\<close>, and that \<open>B\<close> holds of all that the paths which it
  leaves describe. Each lemma here reads like a rule for weakest preconditions, and hides the stamps
  from the proof of soundness.
\<close>

definition all_valid :: "declarations \<Rightarrow> condition list \<Rightarrow> bool" where
  "all_valid d cs \<longleftrightarrow> (\<forall>c \<in> set cs. valid d c)"

definition covers :: "declarations \<Rightarrow> history set \<Rightarrow> effect \<Rightarrow> consequent \<Rightarrow> bool" where
  "covers d W e B \<longleftrightarrow> all_valid d (conditions e) \<and> (\<forall>how t. reaches d W (leaving e how) t \<longrightarrow> B how t)"

definition handles :: "declarations \<Rightarrow> history set \<Rightarrow> step \<Rightarrow> consequent \<Rightarrow> assertion" where
  "handles d K a B s \<longleftrightarrow> (\<exists>p W. W \<subseteq> K \<and> stands d p W s \<and> covers d W (a p) B)"

lemma all_valid_append [simp]: "all_valid d (cs @ cs') \<longleftrightarrow> all_valid d cs \<and> all_valid d cs'"
  unfolding all_valid_def by auto

lemma covers_valid: "covers d W e B \<Longrightarrow> all_valid d (conditions e)"
  unfolding covers_def by blast

lemma coversD: "covers d W e B \<Longrightarrow> reaches d W (leaving e how) t \<Longrightarrow> B how t"
  unfolding covers_def by blast

lemma handlesI:
  assumes "W \<subseteq> K" and "stands d p W s" and "all_valid d (conditions (a p))"
    and "\<And>how t. reaches d W (leaving (a p) how) t \<Longrightarrow> B how t"
  shows "handles d K a B s"
proof -
  from assms(3,4) have "covers d W (a p) B" unfolding covers_def by blast
  with assms(1,2) show ?thesis unfolding handles_def by blast
qed

lemma handles_typed: "handles d K a B s \<Longrightarrow> typed d s"
  unfolding handles_def stands_def by blast

lemma handles_witness:
  assumes "handles d K a B s"
  shows "\<exists>h \<in> K. typed_history d h"
proof -
  from assms obtain p W where sub: "W \<subseteq> K" and p: "stands d p W s" unfolding handles_def by blast
  from free_from_witness [OF standsD(1) [OF p]] obtain h where h: "h \<in> W" by blast
  from free_from_typed [OF standsD(1) [OF p] h] h sub show ?thesis by blast
qed

subsection \<open>The endings of combined effects\<close>

lemma leaving_unlisted: "how \<notin> set (ways e) \<Longrightarrow> leaving e how = None"
  unfolding ways_def leaving_def by (rule find_unlisted)

lemma leaving_tabulated:
  "(how \<notin> set hows \<Longrightarrow> g how = None) \<Longrightarrow> leaving (tabulated hows g cs) how = g how"
  by (cases "how \<in> set hows") (simp_all add: leaving_def tabulated_def find_tabulated)

lemma leaving_followed:
  "leaving (followed d e q e') how =
    join d (if how = Normally then None else leaving e how) (map_option (extend q) (leaving e' how))"
  unfolding followed_def by (rule leaving_tabulated) (auto simp add: leaving_unlisted)

lemma leaving_beside: "leaving (beside d e e') how = join d (leaving e how) (leaving e' how)"
  unfolding beside_def by (rule leaving_tabulated) (auto simp add: leaving_unlisted)

lemma leaving_caught:
  "leaving (caught d l e) how =
    (if how = Normally then join d (leaving e Normally) (leaving e (Through l))
     else if how = Through l then None
     else leaving e how)"
  unfolding caught_def by (rule leaving_tabulated) (auto simp add: leaving_unlisted)

lemma leaving_stopped: "leaving (stopped e) how = (if how = Normally then None else leaving e how)"
  unfolding stopped_def by (rule leaving_tabulated) (auto simp add: leaving_unlisted)

lemma combined_conditions [simp]:
  "conditions (followed d e q e') = conditions e @ conditions e'"
  "conditions (beside d e e') = conditions e @ conditions e'"
  "conditions (caught d l e) = conditions e"
  "conditions (stopped e) = conditions e"
  by (simp_all add: followed_def beside_def caught_def stopped_def tabulated_def)

subsection \<open>Combinations\<close>

lemma handles_second:
  assumes sub: "W \<subseteq> K" and p: "stands d p W s"
    and cov: "covers d W (followed d e q (b (extend p q))) B"
    and "reaches d W (Some q) t"
  shows "handles d K b B t"
proof -
  from assms(4) obtain W1 where sub1: "W1 \<subseteq> W" and q: "stands d q W1 t"
    unfolding reaches_def by blast
  from subset_trans [OF sub1 sub] stands_extend [OF p sub1 q] show ?thesis
  proof (rule handlesI)
    from covers_valid [OF cov] show "all_valid d (conditions (b (extend p q)))" by simp
  next
    fix how u
    assume "reaches d W1 (leaving (b (extend p q)) how) u"
    then obtain r W2 where r: "leaving (b (extend p q)) how = Some r"
      and sub2: "W2 \<subseteq> W1" and u: "stands d r W2 u"
      unfolding reaches_def by blast
    from reachesI [OF stands_extend [OF q sub2 u] subset_trans [OF sub2 sub1]]
    have "reaches d W (map_option (extend q) (leaving (b (extend p q)) how)) u" by (simp add: r)
    then have "reaches d W (leaving (followed d e q (b (extend p q))) how) u"
      unfolding leaving_followed by (rule reaches_join_right)
    then show "B how u" by (rule coversD [OF cov])
  qed
qed

lemma handles_andthen:
  assumes "handles d K (andthen d a b) B s"
  shows "handles d K a (normally (handles d K b B) B) s"
proof -
  from assms obtain p W where sub: "W \<subseteq> K" and p: "stands d p W s"
    and whole: "covers d W (andthen d a b p) B"
    unfolding handles_def by blast
  show ?thesis
  proof (cases "leaving (a p) Normally")
    case None
    from whole have cov: "covers d W (a p) B" by (simp add: andthen_def Let_def None)
    from sub p show ?thesis
    proof (rule handlesI)
      show "all_valid d (conditions (a p))" by (rule covers_valid [OF cov])
    next
      fix how t
      assume t: "reaches d W (leaving (a p) how) t"
      show "normally (handles d K b B) B how t"
      proof (rule normallyI)
        assume "how = Normally"
        with t show "handles d K b B t" by (simp add: None)
      next
        show "B how t" by (rule coversD [OF cov t])
      qed
    qed
  next
    case (Some q)
    from whole have cov: "covers d W (followed d (a p) q (b (extend p q))) B"
      by (simp add: andthen_def Let_def Some)
    from sub p show ?thesis
    proof (rule handlesI)
      from covers_valid [OF cov] show "all_valid d (conditions (a p))" by simp
    next
      fix how t
      assume t: "reaches d W (leaving (a p) how) t"
      show "normally (handles d K b B) B how t"
      proof (rule normallyI)
        assume "how = Normally"
        with t have "reaches d W (Some q) t" by (simp add: Some)
        then show "handles d K b B t" by (rule handles_second [where b = b, OF sub p cov])
      next
        assume how: "how \<noteq> Normally"
        from t have "reaches d W (leaving (followed d (a p) q (b (extend p q))) how) t"
          unfolding leaving_followed if_not_P [OF how] by (rule reaches_join_left)
        then show "B how t" by (rule coversD [OF cov])
      qed
    qed
  qed
qed

lemma handles_either:
  assumes "handles d K (either d a b) B s"
  shows "handles d K a B s" and "handles d K b B s"
proof -
  from assms obtain p W where sub: "W \<subseteq> K" and p: "stands d p W s"
    and cov: "covers d W (beside d (a p) (b p)) B"
    unfolding handles_def either_def by blast
  from sub p show "handles d K a B s"
  proof (rule handlesI)
    from covers_valid [OF cov] show "all_valid d (conditions (a p))" by simp
  next
    fix how t
    assume "reaches d W (leaving (a p) how) t"
    then have "reaches d W (leaving (beside d (a p) (b p)) how) t"
      unfolding leaving_beside by (rule reaches_join_left)
    then show "B how t" by (rule coversD [OF cov])
  qed
  from sub p show "handles d K b B s"
  proof (rule handlesI)
    from covers_valid [OF cov] show "all_valid d (conditions (b p))" by simp
  next
    fix how t
    assume "reaches d W (leaving (b p) how) t"
    then have "reaches d W (leaving (beside d (a p) (b p)) how) t"
      unfolding leaving_beside by (rule reaches_join_right)
    then show "B how t" by (rule coversD [OF cov])
  qed
qed

lemma handles_labelled:
  assumes "handles d K (labelled d l a) B s"
  shows "handles d K a (catching l B) s"
proof -
  from assms obtain p W where sub: "W \<subseteq> K" and p: "stands d p W s"
    and cov: "covers d W (caught d l (a p)) B"
    unfolding handles_def labelled_def by blast
  from sub p show ?thesis
  proof (rule handlesI)
    from covers_valid [OF cov] show "all_valid d (conditions (a p))" by simp
  next
    fix how t
    assume "reaches d W (leaving (a p) how) t"
    then have "reaches d W (leaving (caught d l (a p)) (catch l how)) t"
      by (cases "how = Normally"; cases "how = Through l")
        (simp_all add: leaving_caught catch_def reaches_join_left reaches_join_right)
    then show "catching l B how t" unfolding catching_def by (rule coversD [OF cov])
  qed
qed

lemma handles_only_exits:
  assumes "handles d K (only_exits a) B s"
  shows "handles d K a (normally (\<lambda>t. True) B) s"
proof -
  from assms obtain p W where sub: "W \<subseteq> K" and p: "stands d p W s"
    and cov: "covers d W (stopped (a p)) B"
    unfolding handles_def only_exits_def by blast
  from sub p show ?thesis
  proof (rule handlesI)
    from covers_valid [OF cov] show "all_valid d (conditions (a p))" by simp
  next
    fix how t
    assume t: "reaches d W (leaving (a p) how) t"
    have "B how t" if "how \<noteq> Normally"
      by (rule coversD [OF cov]) (simp add: leaving_stopped that t)
    then show "normally (\<lambda>t. True) B how t" by (simp add: normally_def)
  qed
qed

lemma handles_with_names:
  assumes "handles d K (with_names g) B s"
  shows "\<exists>K' ns. K' \<subseteq> K \<and> describes K' ns s \<and> handles d K' (g ns) B s"
proof -
  from assms obtain p W where sub: "W \<subseteq> K" and p: "stands d p W s"
    and cov: "covers d W (g (names p) p) B"
    unfolding handles_def with_names_def by blast
  from subset_refl [of W] p cov have "handles d W (g (names p)) B s"
    unfolding handles_def by blast
  with sub standsD(4) [OF p] show ?thesis by blast
qed

subsection \<open>Single steps\<close>

lemma covers_continue:
  assumes "covers d W (continue q) B" and "reaches d W (Some q) t"
  shows "B Normally t"
  by (rule coversD [OF assms(1)]) (simp add: continue_def leaving_def assms(2))

lemma handles_leave:
  assumes "handles d K (leave l) B s"
  shows "B (Through l) s"
proof -
  from assms obtain p W where p: "stands d p W s" and cov: "covers d W (leave l p) B"
    unfolding handles_def by blast
  from reachesI [OF stands_learning [OF p knows_Nil] subset_refl]
  have "reaches d W (leaving (leave l p) (Through l)) s" by (simp add: leave_def leaving_def)
  then show ?thesis by (rule coversD [OF cov])
qed

lemma handles_learn:
  assumes "handles d K (learn xs) B s" and "knows d K xs"
  shows "B Normally s"
proof -
  from assms(1) obtain p W where sub: "W \<subseteq> K" and p: "stands d p W s"
    and cov: "covers d W (continue (Path xs (names p) (fresh p))) B"
    unfolding handles_def learn_def by blast
  from assms(2) sub have "knows d W xs" unfolding knows_def by blast
  from covers_continue [OF cov reachesI [OF stands_learning [OF p this] subset_refl]]
  show ?thesis .
qed

lemma handles_nothing:
  assumes "handles d K nothing B s"
  shows "B Normally s"
  by (rule handles_learn [OF assms [unfolded nothing_def] knows_Nil])

lemma handles_prove:
  assumes "handles d K (prove f) B s"
  shows "\<exists>h \<in> K. true_in d h f" and "B Normally s"
proof -
  from assms obtain p W where sub: "W \<subseteq> K" and p: "stands d p W s"
    and cov: "covers d W (prove f p) B"
    unfolding handles_def by blast
  note free = standsD(1) [OF p]
  from covers_valid [OF cov]
  have "\<forall>h. typed_history d h \<longrightarrow> know (meaning d) h (learnt p) \<longrightarrow> true_in d h f"
    by (simp add: prove_def all_valid_def valid_def valid_in_def)
  with free_from_typed [OF free] standsD(3) [OF p] have f: "\<forall>h \<in> W. true_in d h f"
    unfolding knows_def by blast
  with free_from_witness [OF free] sub show "\<exists>h \<in> K. true_in d h f" by blast
  from f have "knows d W [Holds f]" by (simp add: knows_def)
  from reachesI [OF stands_learning [OF p this] subset_refl]
  have "reaches d W (leaving (prove f p) Normally) s" by (simp add: prove_def leaving_def)
  then show "B Normally s" by (rule coversD [OF cov])
qed

lemma handles_cuts: "handles d K (each d prove fs) B s \<Longrightarrow> B Normally s"
proof (induction fs)
  case Nil
  show ?case by (rule handles_nothing [OF Nil.prems [unfolded each.simps]])
next
  case (Cons f fs)
  note H = handles_andthen [OF Cons.prems [unfolded each.simps]]
  show ?case by (rule Cons.IH [OF normallyD [OF handles_prove(2) [OF H]]])
qed

lemma handles_alias:
  assumes "handles d K (alias' x a) B s" and a: "\<forall>h \<in> K. contents h a = z"
    and t: "typed d (update s x z)"
  shows "B Normally (update s x z)"
proof -
  from assms(1) obtain p W where sub: "W \<subseteq> K" and p: "stands d p W s"
    and cov: "covers d W (continue (Path [] (name_as x a (names p)) (fresh p))) B"
    unfolding handles_def alias'_def by blast
  have "contents h (named (name_as x a (names p)) y) = update s x z y" if h: "h \<in> W" for h y
  proof -
    from a sub h have "contents h a = z" by blast
    then show ?thesis by (simp add: named_name_as update_def describesD [OF standsD(4) [OF p] h])
  qed
  then have "describes W (name_as x a (names p)) (update s x z)" unfolding describes_def by blast
  with standsD(1) [OF p] t
  have "stands d (Path [] (name_as x a (names p)) (fresh p)) W (update s x z)"
    by (simp add: stands_def)
  from covers_continue [OF cov reachesI [OF this subset_refl]] show ?thesis .
qed

lemma handles_forget:
  assumes "handles d K (forget xs) B s" and t: "typed d t" and frame: "unchanged_outside xs s t"
  shows "B Normally t"
proof -
  from assms(1) obtain p W where p: "stands d p W s"
    and cov: "covers d W (continue (Path [] (renew (fresh p) xs (names p)) (fresh p + 1))) B"
    unfolding handles_def forget_def by blast
  from p order_refl t
  have "reaches d W (Some (Path [] (renew (fresh p) xs (names p)) (fresh p + 1))) t"
  proof (rule reaches_fresh)
    fix h
    assume h: "h \<in> W" and "h (fresh p) = t"
    then have new: "contents h (fresh p, x) = t x" for x by (simp add: contents_def)
    from frame
    show "know (meaning d) h [] \<and> (\<forall>x. contents h (named (renew (fresh p) xs (names p)) x) = t x)"
      by (simp add: named_renew new describesD [OF standsD(4) [OF p] h] unchanged_outside_def)
  qed
  from covers_continue [OF cov this] show ?thesis .
qed

lemma handles_define:
  assumes "handles d K (define' x g) B s" and t: "typed d (update s x z)"
    and related: "\<And>h a a'. h \<in> K \<Longrightarrow> contents h a = z \<Longrightarrow> contents h a' = s x \<Longrightarrow>
      know (meaning d) h (g a a')"
  shows "B Normally (update s x z)"
proof -
  from assms(1) obtain p W where sub: "W \<subseteq> K" and p: "stands d p W s"
    and cov: "covers d W (define' x g p) B"
    unfolding handles_def by blast
  let ?xs = "g (fresh p, x) (named (names p) x)"
  let ?ns = "name_as x (fresh p, x) (names p)"
  from p order_refl t have "reaches d W (Some (Path ?xs ?ns (fresh p + 1))) (update s x z)"
  proof (rule reaches_fresh)
    fix h
    assume h: "h \<in> W" and "h (fresh p) = update s x z"
    then have new: "contents h (fresh p, x) = z" by (simp add: contents_def)
    note old = describesD [OF standsD(4) [OF p] h]
    from subsetD [OF sub h] new old have "know (meaning d) h ?xs" by (rule related)
    then show "know (meaning d) h ?xs \<and> (\<forall>y. contents h (named ?ns y) = update s x z y)"
      by (simp add: named_name_as update_def new old)
  qed
  from covers_continue [OF cov [unfolded define'_def] this] show ?thesis .
qed

lemma handles_start:
  assumes s: "typed d s" and "all_valid d (conditions (a start))"
  shows "\<exists>K. describes K [] s \<and> handles d K a (\<lambda>how t. True) s"
proof -
  let ?U = "{h. typed_history d h}"
  let ?W = "{h \<in> ?U. h 1 = s}"
  from constant_typed [OF s] have "\<exists>h. typed_history d h"
    by (rule exI [where x = "\<lambda>m :: moment. s"])
  then have "free_from d 1 ?U" by (simp add: free_from_def mark_typed)
  from free_from_fix [OF this order_refl s] have "free_from d 2 ?W" by simp
  moreover have initial: "describes ?W [] s" by (simp add: describes_def named_Nil contents_def)
  ultimately have "stands d start ?W s" by (simp add: stands_def start_def s)
  then have "handles d ?W a (\<lambda>how t. True) s"
    by (rule handlesI [OF subset_refl]) (rule assms(2), rule TrueI)
  with initial show ?thesis by blast
qed

end
