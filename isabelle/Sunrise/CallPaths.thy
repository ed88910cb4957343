section \<open>Termination from paths in the call graph\<close>

theory CallPaths
  imports "../Core/Base"
begin

text \<open>
  Each procedure has its own measure, which must be lower whenever the procedure is entered inside
  itself. A single call need not lower anything. This theory is about any graph; PathConditions
  takes the one that a program's clauses give.

  A route lists the procedures that are entered, in order. It ends in the one whose measure is in
  question. \<open>Closing\<close> goes from that procedure back to itself. \<open>Diversion q route shortcut\<close> goes
  from \<open>q\<close> round a cycle to \<open>q\<close>, and then on by \<open>shortcut\<close>. \<open>Unfinished\<close>: the search ran out of
  fuel.
\<close>

datatype path' = Closing "name list" | Diversion name "name list" "name list" | Unfinished

primrec behind :: "name \<Rightarrow> name list \<Rightarrow> name list option" where
  "behind x [] = None"
| "behind x (y # ys) = (if x = y then Some ys else behind x ys)"

text \<open>
  Goes backwards from \<open>q\<close>, whose route ends in \<open>p\<close>, until a procedure comes a second time. Each step
  uses up one element of the fuel.
\<close>

primrec paths_into ::
  "(name \<Rightarrow> name list) \<Rightarrow> name \<Rightarrow> name list \<Rightarrow> name \<Rightarrow> name list \<Rightarrow> path' list" where
  "paths_into callers p [] q route = [Unfinished]"
| "paths_into callers p (unit # fuel) q route =
    concat (map (\<lambda>c.
      if c = p then [Closing (q # route)]
      else (case behind c (q # route) of
        Some shortcut \<Rightarrow> [Diversion c (q # route) shortcut]
      | None \<Rightarrow> paths_into callers p fuel c (q # route))) (callers q))"

locale call_graph =
  fixes callers :: "name \<Rightarrow> name list"
    and admissible :: "name \<Rightarrow> 'e \<Rightarrow> bool"
    and moves :: "name \<Rightarrow> 'e \<Rightarrow> name \<Rightarrow> 'e \<Rightarrow> bool"
begin

text \<open>\<open>p\<close>, entered in \<open>s\<close>, may call \<open>q\<close> in \<open>t\<close>.\<close>

definition step :: "name \<Rightarrow> 'e \<Rightarrow> name \<Rightarrow> 'e \<Rightarrow> bool" where
  "step p s q t \<longleftrightarrow> p \<in> set (callers q) \<and> admissible p s \<and> admissible q t \<and> moves p s q t"

text \<open>However the route is followed from \<open>q\<close> in \<open>s\<close>, it ends in \<open>G\<close>.\<close>

primrec carried :: "('e \<Rightarrow> bool) \<Rightarrow> name \<Rightarrow> 'e \<Rightarrow> name list \<Rightarrow> bool" where
  "carried G q s [] = G s"
| "carried G q s (r # route) = (\<forall>t. admissible r t \<longrightarrow> moves q s r t \<longrightarrow> carried G r t route)"

text \<open>\<open>leads p q s u\<close>: nested calls from \<open>q\<close> in \<open>s\<close> first enter \<open>p\<close> in \<open>u\<close>.\<close>

inductive leads :: "name \<Rightarrow> name \<Rightarrow> 'e \<Rightarrow> 'e \<Rightarrow> bool" for p :: name where
  leads_here: "leads p p u u"
| leads_on: "q \<noteq> p \<Longrightarrow> step q s r t \<Longrightarrow> leads p r t u \<Longrightarrow> leads p q s u"

subsection \<open>Finitely many paths speak for all\<close>

primrec respected :: "name \<Rightarrow> 'e \<Rightarrow> ('e \<Rightarrow> bool) \<Rightarrow> path' \<Rightarrow> bool" where
  "respected p s G (Closing route) = carried G p s route"
| "respected p s G (Diversion q route shortcut) =
    (\<forall>t. admissible q t \<longrightarrow> carried G q t shortcut \<longrightarrow> carried G q t route)"
| "respected p s G Unfinished = False"

inductive explored :: "name \<Rightarrow> name \<Rightarrow> name list \<Rightarrow> bool" for p :: name where
  explored_end: "explored p p []"
| explored_caller:
    "explored p q route \<Longrightarrow> c \<in> set (callers q) \<Longrightarrow> c \<noteq> p \<Longrightarrow> behind c (q # route) = None \<Longrightarrow>
     explored p c (q # route)"

lemma explored_behind:
  "explored p q route \<Longrightarrow> behind c (q # route) = Some shortcut \<Longrightarrow> explored p c shortcut"
  by (induction rule: explored.induct) (auto intro: explored.intros split: if_splits)

context
  fixes p :: name and first :: 'e and G :: "'e \<Rightarrow> bool" and fuel :: "name list"
  assumes all_respected: "\<forall>w \<in> set (paths_into callers p fuel p []). respected p first G w"
begin

lemma caller_respected:
  assumes "\<forall>w \<in> set (paths_into callers p rest q route). respected p first G w"
    and "c \<in> set (callers q)"
  shows "\<forall>w \<in> set
      (if c = p then [Closing (q # route)]
       else (case behind c (q # route) of
         Some shortcut \<Rightarrow> [Diversion c (q # route) shortcut]
       | None \<Rightarrow> paths_into callers p (tl rest) c (q # route))).
    respected p first G w"
proof (cases rest)
  case (Cons unit later)
  from assms show ?thesis
    unfolding Cons paths_into.simps list.sel set_concat set_map image_image by blast
qed (use assms in simp)

lemma explored_respected:
  "explored p q route \<Longrightarrow> \<exists>rest. \<forall>w \<in> set (paths_into callers p rest q route). respected p first G w"
proof (induction rule: explored.induct)
  case explored_end
  from all_respected show ?case by blast
next
  case (explored_caller q route c)
  then obtain rest where "\<forall>w \<in> set (paths_into callers p rest q route). respected p first G w"
    by blast
  from caller_respected [OF this explored_caller.hyps(2)] explored_caller.hyps(3,4)
  have "\<forall>w \<in> set (paths_into callers p (tl rest) c (q # route)). respected p first G w"
    by (simp del: behind.simps)
  then show ?case by blast
qed

text \<open>A chain of calls from \<open>first\<close> keeps this: every explored route from here ends in \<open>G\<close>.\<close>

lemma step_carried:
  assumes step: "step c s q t" and route: "explored p q route"
    and start: "c = p \<Longrightarrow> s = first"
    and later: "\<And>route. c \<noteq> p \<Longrightarrow> explored p c route \<Longrightarrow> carried G c s route"
  shows "carried G q t route"
proof -
  from step have c: "c \<in> set (callers q)" and s: "admissible c s" by (simp_all add: step_def)
  from explored_respected [OF route] obtain rest
    where "\<forall>w \<in> set (paths_into callers p rest q route). respected p first G w" by blast
  from caller_respected [OF this c] have closing: "c = p \<Longrightarrow> carried G p first (q # route)"
    and diversion: "\<And>shortcut. c \<noteq> p \<Longrightarrow> behind c (q # route) = Some shortcut \<Longrightarrow>
      respected p first G (Diversion c (q # route) shortcut)"
    by (simp_all del: behind.simps carried.simps)
  have "carried G c s (q # route)"
  proof (cases "c = p")
    case True
    with closing start show ?thesis by blast
  next
    case False
    show ?thesis
    proof (cases "behind c (q # route)")
      case None
      from False explored_caller [OF route c False None] show ?thesis by (rule later)
    next
      case (Some shortcut)
      from diversion [OF False Some] s later [OF False explored_behind [OF route Some]]
      show ?thesis unfolding respected.simps by blast
    qed
  qed
  with step show ?thesis by (simp add: step_def)
qed

theorem returns_in_goal:
  assumes "step p first q t" and "leads p q t u"
  shows "G u"
proof -
  have "\<forall>route. explored p q route \<longrightarrow> carried G q t route"
    using step_carried [OF assms(1)] by blast
  with assms(2) show ?thesis
  proof (induction rule: leads.induct)
    case (leads_here u)
    with explored_end have "carried G p u []" by blast
    then show ?case by simp
  next
    case (leads_on q s r t u)
    with step_carried [OF leads_on.hyps(2)] show ?case by blast
  qed
qed

end

subsection \<open>If no procedure is entered for ever, no chain of calls is infinite\<close>

text \<open>
  By induction on the procedures that may call. A chain without \<open>p\<close> is finite by the induction
  hypothesis, and from each entry of \<open>p\<close> to the next its measure falls.
\<close>

definition step_from :: "name list \<Rightarrow> (name \<times> 'e) rel" where
  "step_from ps = {((q, t), (p, s)). p \<in> set ps \<and> step p s q t}"

lemma accessible_until:
  assumes "wf (step_from ps)"
  shows "(\<And>u. leads p (fst x) (snd x) u \<Longrightarrow> (p, u) \<in> Wellfounded.acc (step_from (p # ps))) \<Longrightarrow>
    x \<in> Wellfounded.acc (step_from (p # ps))"
  using assms
proof (induction x rule: wf_induct_rule)
  case (less x)
  obtain q s where x: "x = (q, s)" by (cases x)
  show ?case
  proof (cases "q = p")
    case True
    with less.prems [of s] show ?thesis by (simp add: x leads_here)
  next
    case False
    show ?thesis
    proof (rule accI)
      fix y
      assume "(y, x) \<in> step_from (p # ps)"
      with False have "(y, x) \<in> step_from ps" and "step q s (fst y) (snd y)"
        by (auto simp add: step_from_def x)
      with False less show "y \<in> Wellfounded.acc (step_from (p # ps))"
        unfolding x fst_conv snd_conv by (blast intro: leads_on)
    qed
  qed
qed

theorem steps_well_founded:
  assumes order: "wf order"
  shows "(\<And>p s q t u. p \<in> set ps \<Longrightarrow> step p s q t \<Longrightarrow> leads p q t u \<Longrightarrow> (m p u, m p s) \<in> order) \<Longrightarrow>
    wf (step_from ps)"
proof (induction ps)
  case Nil
  show ?case by (simp add: step_from_def wf_def)
next
  case (Cons p ps)
  then have others: "wf (step_from ps)" by simp
  have "(p, s) \<in> Wellfounded.acc (step_from (p # ps))" for s
    using wf_inv_image [OF order, of "m p"]
  proof (induction s rule: wf_induct_rule)
    case (less s)
    show ?case
    proof (rule accI)
      fix y
      assume "(y, p, s) \<in> step_from (p # ps)"
      then have step: "step p s (fst y) (snd y)" by (auto simp add: step_from_def)
      from others show "y \<in> Wellfounded.acc (step_from (p # ps))"
        by (rule accessible_until) (simp add: less Cons.prems [OF _ step])
    qed
  qed
  with accessible_until [OF others] show ?case by (intro acc_wfI) blast
qed

end

end
