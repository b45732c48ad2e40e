(** One rooted graph and one input attain the bound of RootedContraction.v, for all n and T. *)
From Coq Require Import Lia Lqa.
From Nonsplit Require Import Definitions Graphs Values Contraction Coins.

(** The path 0 -> 1 -> ... -> n-1, where all but process 0 also hear process n-1. *)
Definition looped_chain (n : nat) : graph :=
  fun p q => ((q =? S p) || (p =? n - 1) && negb (q =? 0))%nat.

Lemma looped_chain_edge n p q :
  edge (looped_chain n) p q = true <-> (p = q \/ q = S p \/ p = n - 1 /\ q <> 0)%nat.
Proof.
  unfold edge, looped_chain.
  now rewrite !orb_true_iff, andb_true_iff, negb_true_iff, !Nat.eqb_eq, Nat.eqb_neq.
Qed.

Theorem looped_chain_rooted n : (0 < n)%nat -> follows (Rooted n) (fun _ => looped_chain n).
Proof.
  intros Hn _. exists O. split; trivial. induction p as [|p IH]; intros Hp; [constructor|].
  apply reaches_edge with p; [apply IH|..|apply looped_chain_edge]; lia.
Qed.

(** If values rise along the path, a process hears nothing below its predecessor's value. *)
Lemma looped_chain_heard n (y : values) p :
  (forall q r, (q <= r < n)%nat -> y q <= y r) -> (p < n)%nat ->
  min_heard n (looped_chain n) y p == y (p - 1)%nat /\
  max_heard n (looped_chain n) y p == y (if p =? 0 then 0 else n - 1)%nat.
Proof.
  intros Hy Hp. split; apply Qle_antisym.
  - apply heard_between; [|apply looped_chain_edge]; lia.
  - destruct (min_heard_attained n (looped_chain n) y p Hp) as (q & [Hq H%looped_chain_edge] & ->).
    apply Hy. lia.
  - destruct (max_heard_attained n (looped_chain n) y p Hp) as (q & [Hq H%looped_chain_edge] & ->).
    apply Hy. destruct p; simpl; lia.
  - apply heard_between; [|apply looped_chain_edge]; destruct p; simpl; lia.
Qed.

Section Attained.
Variables (n : nat) (rho : Q) (x : execution).
Hypothesis some_process : (0 < n)%nat.
Hypothesis rho_range : 0 <= rho <= 1.
Hypothesis x_input : x O = zero_at 0.
Hypothesis x_step : forall t p, x (S t) p ==
  rho * min_heard n (looped_chain n) (x t) p + (1 - rho) * max_heard n (looped_chain n) (x t) p.

(** The update of process p is the recurrence for a run that lacks p heads. *)
Lemma values_are_chances t : forall p, (p < n)%nat -> x t p == survival rho (n - 1) t p.
Proof.
  induction t as [|t IH]; intros p Hp; [rewrite x_input; now destruct p|].
  destruct (looped_chain_heard n (x t) p) as [Hmin Hmax]; trivial.
  { intros q r H. rewrite !IH by lia. now apply survival_monotone. }
  rewrite x_step, Hmin, Hmax. destruct p as [|p]; simpl; rewrite !IH by lia.
  - rewrite survival_0. ring.
  - now rewrite Nat.sub_0_r.
Qed.

Lemma spread_is_chance T : spread n (x T) == no_run_chance rho (n - 1) T.
Proof.
  rewrite no_run_recurrence. apply Qle_antisym.
  - apply spread_le; trivial. intros p q Hp Hq. rewrite !values_are_chances by trivial.
    pose proof (survival_monotone rho (n - 1) rho_range T p (n - 1) ltac:(lia)).
    pose proof (survival_nonneg rho (n - 1) rho_range T q). lra.
  - pose proof (spread_ge n (x T) (n - 1) 0 ltac:(lia) some_process) as H.
    rewrite !values_are_chances, survival_0 in H by lia. lra.
Qed.
End Attained.

(** The initial spread is 1 if n >= 2, so this is the bound of [rooted_contraction]. *)
Theorem midpoint_attains_chance n T : (0 < n)%nat ->
  spread n (midpoint n (fun _ => looped_chain n) (zero_at 0) T) == no_run_chance (1 # 2) (n - 1) T.
Proof.
  intros Hn. apply spread_is_chance; trivial; [lra|].
  intros t p. cbn [midpoint]. unfold midpoint_step. rewrite half. lra.
Qed.

(** The rule that takes the greatest value that rho-safety allows. *)
Fixpoint highest_safe n (rho : Q) (G : pattern) (input : values) (k : nat) : values :=
  match k with
  | O => input
  | S k' => let y := highest_safe n rho G input k' in
            fun p => rho * min_heard n (G k) y p + (1 - rho) * max_heard n (G k) y p
  end.

Lemma highest_safe_safe n rho G input : rho <= 1 # 2 -> safe n rho G (highest_safe n rho G input).
Proof.
  intros Hrho k p Hp. cbn [highest_safe].
  pose proof (heard_between n (G (S k)) (highest_safe n rho G input k) p p Hp (self_loop _ p)).
  unfold min_heard, max_heard in *. nra.
Qed.

Theorem safe_rule_attains_chance n rho : (0 < n)%nat -> 0 <= rho <= 1 # 2 ->
  let G := fun _ => looped_chain n in
  let x := highest_safe n rho G (zero_at 0) in
  safe n rho G x /\ forall T, spread n (x T) == no_run_chance rho (n - 1) T.
Proof.
  intros Hn Hrho. split; [now apply highest_safe_safe|].
  apply spread_is_chance; trivial; [lra|reflexivity].
Qed.

(** Both examples meet the hypotheses of [rooted_contraction] and attain its bound.
    They run the rule, and so do not rest on the theorems above. *)
Example rooted_contraction_example :
  let G := fun _ => looped_chain 4 in
  let x := midpoint 4 G (zero_at 0) in
  follows (Rooted 4) G /\ safe 4 (1 # 2) G x /\ spread 4 (x O) == 1 /\
  spread 4 (x 6%nat) == 11 # 16 /\ no_run_chance (1 # 2) (4 - 1) 6 == 11 # 16.
Proof. split; [apply looped_chain_rooted; lia|]. split; [apply midpoint_safe|now vm_compute]. Qed.

Example rooted_contraction_biased_example :
  let G := fun _ => looped_chain 5 in
  let x := highest_safe 5 (1 # 3) G (zero_at 0) in
  follows (Rooted 5) G /\ safe 5 (1 # 3) G x /\ spread 5 (x O) == 1 /\
  spread 5 (x 6%nat) == 236 # 243 /\ no_run_chance (1 # 3) (5 - 1) 6 == 236 # 243.
Proof.
  split; [apply looped_chain_rooted; lia|]. split; [now apply highest_safe_safe|now vm_compute].
Qed.
