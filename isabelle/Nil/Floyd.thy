section \<open>Floyd's method is sound for mini-NIL\<close>

theory Floyd
  imports NilSemantics
begin

text \<open>
  A cut point is a label with an invariant. It is enough to look at the paths from the start or from
  a cut point up to the next cut point. A program without cycles also halts.
\<close>

lemma in_hand_over:
  "c \<in> set (hand_over ls s) \<longleftrightarrow> ls = [] \<and> c = CtrlLos \<or> (\<exists>l \<in> set ls. c = At l s)"
  by (auto simp add: hand_over_def)

subsection \<open>Steps stay in the state space\<close>

lemma put_is_state:
  assumes "is_state p s" and "position p s x es = Some ix" and "ix = [] \<Longrightarrow> stored p s x e \<noteq> None"
  shows "is_state p (put s x ix (stored p s x e))"
proof -
  from assms(2) have "within' (bounds (declaration_of p x)) ix"
    by (simp add: position_def split: option.splits if_splits)
  moreover have "stored p s x e = Some v \<Longrightarrow> up_to (top' (declaration_of p x)) v" for v
    by (simp add: stored_def split: option.splits if_splits)
  ultimately show ?thesis using assms(1,3) by (auto simp add: is_state_def put_def update_def)
qed

lemma step_in_state_space:
  assumes "is_state p s" and "steps_to p (At l s) (At l' s')"
  shows "is_state p s'"
proof -
  from assms(2) obtain w where "At l' s' \<in> set (fire p w s)"
    by (auto simp add: steps_to_def split: option.splits)
  with assms(1) show ?thesis
    by (cases w) (auto simp add: in_hand_over intro: put_is_state split: option.splits if_splits)
qed

subsection \<open>Paths between cut points\<close>

definition finishes_well :: "program' \<Rightarrow> label \<Rightarrow> state' \<Rightarrow> bool" where
  "finishes_well p l s \<longleftrightarrow> (operator_at p l = None \<longrightarrow> satisfies' p s (ensures p))"

text \<open>
  All goes well from a configuration up to the next cut points, where only the invariant is due.
\<close>

coinductive sound :: "program' \<Rightarrow> configuration \<Rightarrow> bool" for p where
  sound_at_cut: "invariant_at p l = Some fs \<Longrightarrow> satisfies' p s fs \<Longrightarrow> sound p (At l s)"
| sound_elsewhere:
    "invariant_at p l = None \<Longrightarrow> finishes_well p l s \<Longrightarrow> \<forall>c. steps_to p (At l s) c \<longrightarrow> sound p c \<Longrightarrow>
     sound p (At l s)"
| sound_when_lost: "sound p CtrlLos"

definition leaves_well :: "program' \<Rightarrow> label \<Rightarrow> state' \<Rightarrow> bool" where
  "leaves_well p l s \<longleftrightarrow> finishes_well p l s \<and> (\<forall>c. steps_to p (At l s) c \<longrightarrow> sound p c)"

theorem floyd:
  assumes start: "\<And>s. is_state p s \<Longrightarrow> satisfies' p s (requires p) \<Longrightarrow> sound p (At 0 s)"
    and cuts: "\<And>l fs s. invariant_at p l = Some fs \<Longrightarrow> is_state p s \<Longrightarrow> satisfies' p s fs \<Longrightarrow>
      leaves_well p l s"
  shows "partially_correct p"
  unfolding partially_correct_def
proof (intro allI impI)
  have leaves: "leaves_well p l s" if "sound p (At l s)" and "is_state p s" for l s
    using that by (cases rule: sound.cases) (blast intro: cuts, simp add: leaves_well_def)
  fix s c
  assume s: "is_state p s" and pre: "satisfies' p s (requires p)" and "reaches p (At 0 s) c"
  from this(3) have "sound p c \<and> (\<forall>l t. c = At l t \<longrightarrow> is_state p t)"
  proof (induction rule: reaches.induct)
    case reaches_itself
    from s pre show ?case by (simp add: start)
  next
    case (reaches_further c1 c2)
    then obtain l t where "c1 = At l t" by (cases c1) (simp_all add: steps_to_def)
    with reaches_further leaves [of l t] show ?case
      by (auto simp add: leaves_well_def intro: step_in_state_space)
  qed
  with leaves show "acceptable p c"
    by (cases c) (auto simp add: leaves_well_def finishes_well_def elim: sound.cases)
qed

subsection \<open>Programs without cycles\<close>

primrec targets_of :: "operator \<Rightarrow> label list" where
  "targets_of (Assignment x es e ls) = ls"
| "targets_of (Condition' t yes no) = yes @ no"
| "targets_of (Goto ls) = ls"

primrec distance_to_end :: "label list \<Rightarrow> label \<Rightarrow> int" where
  "distance_to_end [] l = 0"
| "distance_to_end (first # rest) l =
    (if l = first then int (length rest) + 1 else distance_to_end rest l)"

text \<open>Every jump goes to a later label of \<open>ls\<close>, or to one that is not in it.\<close>

definition jumps_forwards :: "program' \<Rightarrow> label list \<Rightarrow> bool" where
  "jumps_forwards p ls \<longleftrightarrow>
    list_all
      (\<lambda>e. list_all (\<lambda>l. distance_to_end ls l < distance_to_end ls (fst e)) (targets_of (snd e)))
      (operators p)"

lemma fire_targets: "At l t \<in> set (fire p w s) \<Longrightarrow> l \<in> set (targets_of w)"
  by (cases w) (auto simp add: in_hand_over split: option.splits if_splits)

theorem acyclic_halts:
  assumes "jumps_forwards p ls"
  shows "always_halts p"
proof -
  let ?height = "\<lambda>c. case c of At l s \<Rightarrow> Suc (nat (distance_to_end ls l)) | _ \<Rightarrow> 0"
  have natural: "0 \<le> distance_to_end ls l" for l by (induction ls) simp_all
  have "?height later < ?height earlier" if step: "steps_to p earlier later" for earlier later
  proof -
    from step obtain l s where earlier: "earlier = At l s"
      by (cases earlier) (simp_all add: steps_to_def)
    with step obtain w where w: "operator_at p l = Some w" and fired: "later \<in> set (fire p w s)"
      by (cases "operator_at p l") (simp_all add: steps_to_def)
    from w assms have "\<forall>l' \<in> set (targets_of w). distance_to_end ls l' < distance_to_end ls l"
      by (fastforce simp add: jumps_forwards_def list_all_iff operator_at_def dest: map_of_SomeD)
    with natural fired show ?thesis
      by (cases later) (simp_all add: earlier nat_less_eq_zless fire_targets del: zless_nat_conj)
  qed
  then show ?thesis
    unfolding always_halts_def by (intro wf_subset [OF wf_measure [of ?height]]) auto
qed

end
