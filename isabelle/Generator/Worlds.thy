section \<open>What a symbolic state describes\<close>

theory Worlds
  imports Paths
begin

text \<open>
  A path is read against a set of histories: all the ways to give its symbols values that the run
  so far leaves open. Giving a new stamp its meaning only makes the set smaller, so what was known
  of the old symbols stays known.
\<close>

subsection \<open>Names\<close>

lemma named_Nil: "named [] x = (1, x)"
  by (simp add: named_def)

lemma named_name_as: "named (name_as x a ns) y = (if y = x then a else named ns y)"
  unfolding named_def by (induction ns) auto

lemma named_renew: "named (renew m xs ns) y = (if y \<in> set xs then (m, y) else named ns y)"
  by (induction xs) (auto simp add: named_name_as)

lemma name_as_lists: "set (map fst (name_as x a ns)) = insert x (set (map fst ns))"
  by (induction ns) (simp_all add: insert_commute)

lemma renew_lists: "set (map fst (renew m xs [])) = set xs"
  by (induction xs) (simp_all only: renew.simps name_as_lists list.map(1) list.set)

lemma differing_spec:
  assumes "x \<notin> set (differing ns ns')"
  shows "named ns x = named ns' x"
proof (cases "x \<in> set (map fst (ns @ ns'))")
  case True
  with assms show ?thesis unfolding differing_def renew_lists set_filter by blast
next
  case False
  then have ns: "x \<notin> set (map fst ns)" and ns': "x \<notin> set (map fst ns')" by simp_all
  show ?thesis by (simp add: named_def find_unlisted [OF ns] find_unlisted [OF ns'])
qed

subsection \<open>Sets of histories\<close>

text \<open>The stamps from \<open>n\<close> on may still come to stand for any state.\<close>

definition free_from :: "declarations \<Rightarrow> moment \<Rightarrow> history set \<Rightarrow> bool" where
  "free_from d n W \<longleftrightarrow>
    (\<exists>h. h \<in> W) \<and> (\<forall>h \<in> W. typed_history d h) \<and>
    (\<forall>h \<in> W. \<forall>m t. n \<le> m \<longrightarrow> typed d t \<longrightarrow> update h m t \<in> W)"

lemma free_from_witness: "free_from d n W \<Longrightarrow> \<exists>h. h \<in> W"
  unfolding free_from_def by blast

lemma free_from_typed: "free_from d n W \<Longrightarrow> h \<in> W \<Longrightarrow> typed_history d h"
  unfolding free_from_def by blast

lemma free_from_update: "free_from d n W \<Longrightarrow> h \<in> W \<Longrightarrow> n \<le> m \<Longrightarrow> typed d t \<Longrightarrow> update h m t \<in> W"
  unfolding free_from_def by blast

lemma free_from_fix:
  assumes free: "free_from d n W" and m: "n \<le> m" and t: "typed d t"
  shows "free_from d (m + 1) {h \<in> W. h m = t}"
proof -
  let ?W = "{h \<in> W. h m = t}"
  from free_from_witness [OF free] obtain h0 where "h0 \<in> W" by blast
  from free_from_update [OF free this m t] have "update h0 m t \<in> ?W" by simp
  then have "\<exists>h. h \<in> ?W" by (rule exI [where x = "update h0 m t"])
  moreover from free_from_typed [OF free] have "\<forall>h \<in> ?W. typed_history d h" by blast
  moreover have "\<forall>h \<in> ?W. \<forall>k u. m + 1 \<le> k \<longrightarrow> typed d u \<longrightarrow> update h k u \<in> ?W"
  proof (intro ballI allI impI)
    fix h k u
    assume h: "h \<in> ?W" and k: "m + 1 \<le> k" and u: "typed d u"
    from h have inW: "h \<in> W" and "h m = t" by simp_all
    from m k have later: "n \<le> k" and "m \<noteq> k" by linarith+
    from free_from_update [OF free inW later u] \<open>h m = t\<close> \<open>m \<noteq> k\<close> show "update h k u \<in> ?W" by simp
  qed
  ultimately show ?thesis unfolding free_from_def by (intro conjI)
qed

definition describes :: "history set \<Rightarrow> naming \<Rightarrow> state \<Rightarrow> bool" where
  "describes W ns s \<longleftrightarrow> (\<forall>h \<in> W. \<forall>x. contents h (named ns x) = s x)"

definition knows :: "declarations \<Rightarrow> history set \<Rightarrow> premise list \<Rightarrow> bool" where
  "knows d W xs \<longleftrightarrow> (\<forall>h \<in> W. know (meaning d) h xs)"

lemma describesD: "describes W ns s \<Longrightarrow> h \<in> W \<Longrightarrow> contents h (named ns x) = s x"
  unfolding describes_def by blast

lemma describes_mono: "describes W ns s \<Longrightarrow> W' \<subseteq> W \<Longrightarrow> describes W' ns s"
  unfolding describes_def by blast

lemma knows_Nil [simp]: "knows d W []"
  by (simp add: knows_def)

subsection \<open>Paths\<close>

definition stands :: "declarations \<Rightarrow> path \<Rightarrow> history set \<Rightarrow> state \<Rightarrow> bool" where
  "stands d p W s \<longleftrightarrow>
    free_from d (fresh p) W \<and> typed d s \<and> knows d W (learnt p) \<and> describes W (names p) s"

lemma standsD:
  assumes "stands d p W s"
  shows "free_from d (fresh p) W" and "typed d s" and "knows d W (learnt p)"
    and "describes W (names p) s"
  using assms by (simp_all add: stands_def)

lemma stands_learning: "stands d p W s \<Longrightarrow> knows d W xs \<Longrightarrow> stands d (Path xs (names p) (fresh p)) W s"
  by (simp add: stands_def)

lemma stands_extend:
  assumes p: "stands d p W s" and "W' \<subseteq> W" and q: "stands d q W' t"
  shows "stands d (extend p q) W' t"
proof -
  from standsD(3) [OF p] standsD(3) [OF q] assms(2) have "knows d W' (learnt q @ learnt p)"
    unfolding knows_def know_simps(3) by blast
  with q show ?thesis unfolding extend_def by (rule stands_learning)
qed

definition reaches :: "declarations \<Rightarrow> history set \<Rightarrow> path option \<Rightarrow> state \<Rightarrow> bool" where
  "reaches d W r t \<longleftrightarrow> (\<exists>q W'. r = Some q \<and> W' \<subseteq> W \<and> stands d q W' t)"

lemma reaches_None [simp]: "\<not> reaches d W None t"
  by (simp add: reaches_def)

lemma reachesI: "stands d q W' t \<Longrightarrow> W' \<subseteq> W \<Longrightarrow> reaches d W (Some q) t"
  unfolding reaches_def by blast

lemma reaches_mono:
  assumes "reaches d W' r t" and "W' \<subseteq> W"
  shows "reaches d W r t"
proof -
  from assms(1) obtain q U where r: "r = Some q" and sub: "U \<subseteq> W'" and q: "stands d q U t"
    unfolding reaches_def by blast
  show ?thesis unfolding r by (rule reachesI [OF q subset_trans [OF sub assms(2)]])
qed

text \<open>The new stamp stands for the new state.\<close>

lemma reaches_fresh:
  assumes p: "stands d p W s" and m: "fresh p \<le> m" and t: "typed d t"
    and new: "\<And>h. h \<in> W \<Longrightarrow> h m = t \<Longrightarrow> know (meaning d) h xs \<and> (\<forall>x. contents h (named ns x) = t x)"
  shows "reaches d W (Some (Path xs ns (m + 1))) t"
proof -
  let ?W = "{h \<in> W. h m = t}"
  from new have "knows d ?W xs" and "describes ?W ns t"
    unfolding knows_def describes_def by blast+
  with free_from_fix [OF standsD(1) [OF p] m t] t have "stands d (Path xs ns (m + 1)) ?W t"
    by (simp add: stands_def)
  then show ?thesis by (rule reachesI) blast
qed

subsection \<open>Joins\<close>

lemma join_side:
  assumes "reaches d W (Some q) t" and m: "fresh q \<le> m"
    and kept: "\<And>x. x \<notin> set xs \<Longrightarrow> named ns x = named (names q) x"
    and implied: "\<And>h. know (meaning d) h (side d m xs q) \<Longrightarrow> true_premise (meaning d) h y"
  shows "reaches d W (Some (Path [y] (renew m xs ns) (m + 1))) t"
proof -
  from assms(1) obtain W' where sub: "W' \<subseteq> W" and q: "stands d q W' t"
    unfolding reaches_def by blast
  from q m standsD(2) [OF q] have "reaches d W' (Some (Path [y] (renew m xs ns) (m + 1))) t"
  proof (rule reaches_fresh)
    fix h
    assume h: "h \<in> W'" and "h m = t"
    then have new: "contents h (m, x) = t x" for x by (simp add: contents_def)
    note old = describesD [OF standsD(4) [OF q] h]
    from standsD(3) [OF q] h have "know (meaning d) h (learnt q)" unfolding knows_def by blast
    moreover have "know (meaning d) h
        (map (\<lambda>x. Same (m, x) (named (names q) x) (dimensions (type_of d x))) zs)" for zs
      by (induction zs) (simp_all add: new old)
    ultimately have "know (meaning d) h (side d m xs q)" by (simp add: side_def)
    from implied [OF this]
    show "know (meaning d) h [y] \<and> (\<forall>x. contents h (named (renew m xs ns) x) = t x)"
      by (simp add: named_renew new old kept)
  qed
  from this sub show ?thesis by (rule reaches_mono)
qed

lemma reaches_join_left:
  assumes "reaches d W r t"
  shows "reaches d W (join d r r') t"
proof -
  from assms obtain p where r: "r = Some p" unfolding reaches_def by blast
  note p = assms [unfolded r]
  show ?thesis
  proof (cases r')
    case None
    with p show ?thesis by (simp add: r)
  next
    case (Some q)
    from p show ?thesis unfolding r Some join.simps merged_def by (rule join_side) simp_all
  qed
qed

lemma reaches_join_right:
  assumes "reaches d W r' t"
  shows "reaches d W (join d r r') t"
proof -
  from assms obtain q where r': "r' = Some q" unfolding reaches_def by blast
  note q = assms [unfolded r']
  show ?thesis
  proof (cases r)
    case None
    with q show ?thesis by (simp add: r')
  next
    case (Some p)
    from q show ?thesis
      unfolding r' Some join.simps merged_def by (rule join_side) (simp, erule differing_spec, simp)
  qed
qed

end
