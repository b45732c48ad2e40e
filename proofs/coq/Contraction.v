(** Theorem 10, and Theorem 5 as its case K = 1. *)
From Coq Require Import Lia Lqa.
From Nonsplit Require Import Definitions Graphs ProductNonsplit Values.

Section Safe.
Variables (n : nat) (rho : Q) (G : pattern) (x : execution).
Hypothesis rho_range : 0 <= rho <= 1 # 2.
Hypothesis x_safe : safe n rho G x.

Lemma safe_step a b k p q : within n a b (x k) ->
  (p < n)%nat -> (q < n)%nat -> edge (G (S k)) q p = true ->
  rho * x k q + (1 - rho) * a <= x (S k) p <= rho * x k q + (1 - rho) * b.
Proof.
  intros Hx Hp Hq Hqp. pose proof (x_safe k p Hp) as H.
  pose proof (heard_within n (G (S k)) _ _ _ p Hx Hp).
  pose proof (heard_between n _ (x k) p q Hq Hqp).
  unfold min_heard, max_heard in *. cbv zeta in H. nra.
Qed.

Lemma safe_within a b k K : within n a b (x k) -> within n a b (x (k + K)%nat).
Proof.
  intros Hx. induction K as [|K IH]; [now rewrite Nat.add_0_r|].
  rewrite Nat.add_succ_r. intros p Hp.
  pose proof (safe_step a b _ p p IH Hp Hp (self_loop _ p)). specialize (IH p Hp). nra.
Qed.

Lemma safe_valid k : valid n (x O) (x k).
Proof. apply (safe_within _ _ 0 k), valid_refl. Qed.

(** A value heard along a path of K rounds keeps a weight of rho^K. *)
Lemma safe_block a b k r : within n a b (x k) -> (r < n)%nat ->
  forall K p, (p < n)%nat -> edge (block n G k K) r p = true ->
  a + pow rho K * (x k r - a) <= x (k + K)%nat p <= b - pow rho K * (b - x k r).
Proof.
  intros Hx Hr. induction K as [|K IH]; intros p Hp Hrp.
  - apply block_empty in Hrp as <-. rewrite Nat.add_0_r, pow_0. lra.
  - apply product_spec in Hrp as (q & Hq & Hrq & Hqp); trivial.
    pose proof (safe_step a b _ p q (safe_within a b k K Hx) Hp Hq Hqp).
    specialize (IH q Hq Hrq). rewrite Nat.add_succ_r, pow_S. nra.
Qed.

Lemma block_contraction k K : (0 < n)%nat -> Nonsplit n (block n G k K) ->
  spread n (x (k + K)%nat) <= (1 - pow rho K) * spread n (x k).
Proof.
  intros Hn HG. apply spread_le; trivial. intros p q Hp Hq.
  destruct (HG p q Hp Hq) as (r & Hr & Hrp & Hrq).
  pose proof (safe_block _ _ k r (valid_refl n (x k)) Hr K p Hp Hrp).
  pose proof (safe_block _ _ k r (valid_refl n (x k)) Hr K q Hq Hrq).
  unfold spread. lra.
Qed.
End Safe.

Theorem K_nonsplit_contraction n K N rho G x :
  (0 < n)%nat -> 0 <= rho <= 1 # 2 -> K_nonsplit n K N -> follows N G -> safe n rho G x ->
  forall k, spread n (x (k + K)%nat) <= (1 - pow rho K) * spread n (x k).
Proof. eauto using block_contraction, K_nonsplit_block. Qed.

Lemma nonsplit_is_1_nonsplit n : K_nonsplit n 1 (Nonsplit n).
Proof.
  intros G HG p q Hp Hq. destruct (HG O p q Hp Hq) as (r & Hr & Hrp & Hrq).
  exists r. repeat split; trivial; apply product_spec; eauto using self_loop.
Qed.

Theorem nonsplit_contraction n rho G x :
  (0 < n)%nat -> 0 <= rho <= 1 # 2 -> follows (Nonsplit n) G -> safe n rho G x ->
  contracts n (1 - rho) x.
Proof.
  intros Hn Hrho HG Hx k. rewrite <- Nat.add_1_r.
  exact (K_nonsplit_contraction n 1 _ rho G x Hn Hrho (nonsplit_is_1_nonsplit n) HG Hx k).
Qed.

(** The least such T is the paper's ceiling of a logarithm to the base 1/(1-rho). *)
Theorem nonsplit_decision_time n rho G x eps T :
  (0 < n)%nat -> 0 <= rho <= 1 # 2 -> follows (Nonsplit n) G -> safe n rho G x ->
  within n 0 1 (x O) -> pow (1 - rho) T <= eps -> agrees_by n eps T x.
Proof.
  intros Hn Hrho HG Hx Hinput HT k Hk. split; [|now apply safe_valid with rho G].
  pose proof (nonsplit_contraction n rho G x Hn Hrho HG Hx) as Hstep.
  induction Hk as [|k _ IH].
  - apply Qle_trans with (2 := HT). clear HT. induction T as [|T IH].
    + now apply (spread_within n _ 0 1).
    + rewrite pow_S. specialize (Hstep T). nra.
  - specialize (Hstep k). pose proof (spread_nonneg n (x k) Hn). nra.
Qed.

Definition midpoint_step n G (x : values) : values :=
  fun p => (min_heard n G x p + max_heard n G x p) / 2.

Fixpoint midpoint n (G : pattern) (input : values) (k : nat) : values :=
  match k with O => input | S k' => midpoint_step n (G k) (midpoint n G input k') end.

Lemma half a : a / 2 == (1 # 2) * a.
Proof. field. Qed.

Lemma midpoint_safe n G input : safe n (1 # 2) G (midpoint n G input).
Proof.
  intros k p _. cbn [midpoint]. unfold midpoint_step, min_heard, max_heard. rewrite half. lra.
Qed.

(** Both examples meet the hypotheses and attain the bound. *)
Example K_nonsplit_contraction_example :
  let G := fun _ => chain in
  let x := midpoint 3 G (zero_at 0) in
  K_nonsplit 3 2 (Rooted 3) /\ follows (Rooted 3) G /\ safe 3 (1 # 2) G x /\
  spread 3 (x 0%nat) == 1 /\ spread 3 (x 2%nat) == 1 - pow (1 # 2) 2.
Proof.
  split; [exact (product_nonsplit 3)|]. split; [apply chain_rooted; lia|].
  split; [apply midpoint_safe|]. now split.
Qed.

Example nonsplit_contraction_example :
  let G : pattern := fun _ p _ => (p =? 0)%nat in
  let x := midpoint 3 G (zero_at 0) in
  follows (Nonsplit 3) G /\ safe 3 (1 # 2) G x /\ within 3 0 1 (x O) /\
  spread 3 (x 3%nat) == pow (1 - (1 # 2)) 3.
Proof.
  split; [intros k; now apply nonsplit_spec|]. split; [apply midpoint_safe|].
  split; [apply zero_at_within|reflexivity].
Qed.
