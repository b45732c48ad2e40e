(** The hypothesis [amortized_safe] of Theorems 7 and 11 covers the algorithms that it should. *)
From Coq Require Import Lia Lqa.
From Nonsplit Require Import Definitions Graphs Values Contraction Amortized.

(** Any safe rule can be run on the graphs of the macro-rounds. *)
Theorem amortized_version_safe n rho B G y : (0 < B)%nat ->
  safe n rho (macro_pattern n B G) y -> amortized_safe n rho B G (fun k => y (k / B)%nat).
Proof.
  intros HB Hy. split.
  - intros l j p Hj _. now rewrite Nat.div_mul, <- (Nat.div_unique _ B l j) by lia.
  - intros l. rewrite !Nat.div_mul by lia. apply Hy.
Qed.

(** Relaying the least and the greatest value loses nothing. *)
Lemma relay_min n H H' y low p : (p < n)%nat ->
  (forall q, (q < n)%nat -> low q == min_heard n H y q) ->
  min_heard n H' low p == min_heard n (product n H H') y p.
Proof.
  intros Hp E. apply Qle_antisym.
  - destruct (min_heard_attained n (product n H H') y p Hp) as (r & [Hr Hrp] & ->).
    apply product_spec in Hrp as (q & Hq & Hrq & Hqp); trivial.
    pose proof (heard_between n H' low p q Hq Hqp). pose proof (heard_between n H y q r Hr Hrq).
    specialize (E q Hq). lra.
  - destruct (min_heard_attained n H' low p Hp) as (q & [Hq Hqp] & ->). rewrite E by trivial.
    destruct (min_heard_attained n H y q Hq) as (r & [Hr Hrq] & ->).
    apply heard_between, product_spec; eauto.
Qed.

Lemma relay_max n H H' y high p : (p < n)%nat ->
  (forall q, (q < n)%nat -> high q == max_heard n H y q) ->
  max_heard n H' high p == max_heard n (product n H H') y p.
Proof.
  intros Hp E. apply Qle_antisym.
  - destruct (max_heard_attained n H' high p Hp) as (q & [Hq Hqp] & ->). rewrite E by trivial.
    destruct (max_heard_attained n H y q Hq) as (r & [Hr Hrq] & ->).
    apply heard_between, product_spec; eauto.
  - destruct (max_heard_attained n (product n H H') y p Hp) as (r & [Hr Hrp] & ->).
    apply product_spec in Hrp as (q & Hq & Hrq & Hqp); trivial.
    pose proof (heard_between n H' high p q Hq Hqp). pose proof (heard_between n H y q r Hr Hrq).
    specialize (E q Hq). lra.
Qed.

Section Midpoint.
Variables (n : nat) (G : pattern) (input : values).
Hypothesis two_processes : (2 <= n)%nat.

Let x := amortized_midpoint n G input.
Let state_at := state_of n (fun v => v) G input.

Lemma gathered l j : (j < n - 1)%nat -> forall p, (p < n)%nat ->
  let k := (l * (n - 1))%nat in
  m_of (state_at (k + j) p) == min_heard n (block n G k j) (x k) p /\
  M_of (state_at (k + j) p) == max_heard n (block n G k j) (x k) p.
Proof.
  intros Hj p Hp k. revert p Hp. induction j as [|j IH]; intros p Hp.
  - destruct (min_heard_attained n (block n G k 0) (x k) p Hp) as (q & [_ ->%block_empty] & ->).
    destruct (max_heard_attained n (block n G k 0) (x k) p Hp) as (q & [_ ->%block_empty] & ->).
    rewrite Nat.add_0_r. unfold state_at, k. now rewrite starts_reset.
  - assert (E : (S (k + j) mod (n - 1) = S j)%nat).
    { symmetry. apply Nat.mod_unique with l; unfold k; lia. }
    specialize (IH ltac:(lia)). rewrite Nat.add_succ_r.
    unfold state_at. rewrite state_step, E.
    split; [apply relay_min|apply relay_max]; trivial; apply IH.
Qed.

(** Algorithm 4, message by message, is such an execution. *)
Theorem amortized_midpoint_safe : amortized_safe n (1 # 2) (n - 1) G x.
Proof.
  split.
  { intros l j p Hj _. destruct (gathering n (fun v => v) G input two_processes l j Hj) as [E _].
    unfold x, amortized_midpoint. now rewrite E. }
  intros l p Hp. rewrite macro_pattern_S. set (k := (l * (n - 1))%nat).
  enough (E : x (S l * (n - 1))%nat p == midpoint_step n (block n G k (S (n - 2))) (x k) p).
  { replace (S (n - 2)) with (n - 1)%nat in E by lia.
    unfold midpoint_step, min_heard, max_heard in E. rewrite half in E. cbv zeta. lra. }
  assert (E : (S (k + (n - 2)) = S l * (n - 1))%nat) by (unfold k; lia).
  rewrite <- E. unfold x at 1, amortized_midpoint, rounded_midpoint.
  rewrite state_step, E, Nat.mod_mul, <- E by lia.
  apply Qdiv_comp; [|reflexivity].
  apply Qplus_comp; [apply relay_min|apply relay_max]; trivial; apply gathered; lia.
Qed.
End Midpoint.
