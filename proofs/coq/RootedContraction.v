(** On rooted graphs, T rounds of a rho-safe rule contract by the chance of no n-1 heads in a row
    in T tosses. RootedWorstCase.v shows that this is exact. *)
From Coq Require Import Lia Lqa.
From Nonsplit Require Import Definitions Graphs Values Contraction Coins.

Section Sets.
Variable n : nat.
Local Open Scope nat_scope.

Definition size (A : nat -> bool) : nat := length (filter A (processes n)).
Definition member (A : nat -> bool) (p : nat) : Prop := p < n /\ A p = true.
Definition heard_by (G : graph) (A : nat -> bool) : nat -> bool :=
  fun q => existsb (fun p => A p && edge G q p) (processes n).

Lemma size_positive A p : member A p -> 1 <= size A.
Proof.
  intros [Hp%in_processes HA]. pose proof (proj2 (filter_In A p _) (conj Hp HA)) as H.
  unfold size. destruct (filter A (processes n)); simpl in *; lia.
Qed.

Lemma large_sets_meet A B : n < size A + size B -> exists p, member A p /\ member B p.
Proof.
  intros H. destruct (filters_meet A B (processes n)) as (p & Hp%in_processes & ? & ?).
  - unfold processes at 1. now rewrite seq_length.
  - now exists p.
Qed.

Lemma heard_by_spec G A q :
  heard_by G A q = true <-> exists p, member A p /\ edge G q p = true.
Proof.
  unfold heard_by, member. rewrite exists_process. setoid_rewrite andb_true_iff. firstorder.
Qed.

Lemma heard_by_self G A p : member A p -> member (heard_by G A) p.
Proof. intros H. split; [apply H|]. apply heard_by_spec. eauto using self_loop. Qed.

Lemma heard_by_keeps G A : size A <= size (heard_by G A).
Proof. apply filter_grows. intros p Hp%in_processes HA. now apply heard_by_self. Qed.

Lemma heard_by_grows G A r p : member A p -> reaches n G r p -> A r = false ->
  size A < size (heard_by G A).
Proof.
  intros [Hp HA] Hpath Hr.
  destruct (path_enters n G A r p) as (u & v & Hu & Hv & Huv & Hout & Hin); trivial.
  apply filter_grows with (p := u); trivial.
  - intros s Hs%in_processes HAs. now apply heard_by_self.
  - now apply in_processes.
  - apply heard_by_spec. now exists v.
Qed.

(** Unless both sets hold the root, one of them hears a process outside it. *)
Lemma sets_meet_or_grow G A B p q : Rooted n G -> member A p -> member B q ->
  (exists r, member A r /\ member B r) \/
  size A + size B < size (heard_by G A) + size (heard_by G B).
Proof.
  intros (r & Hr & Hroot) Hp Hq. pose proof (heard_by_keeps G A). pose proof (heard_by_keeps G B).
  destruct (A r) eqn:HA; [destruct (B r) eqn:HB|].
  - left. now exists r.
  - right. pose proof (heard_by_grows G B r q Hq (Hroot q (proj1 Hq)) HB). lia.
  - right. pose proof (heard_by_grows G A r p Hp (Hroot p (proj1 Hp)) HA). lia.
Qed.
End Sets.

Section Gaps.
Variables (n : nat) (rho : Q) (G : pattern) (x : execution).
Hypothesis some_process : (0 < n)%nat.
Hypothesis rho_range : 0 <= rho <= 1 # 2.
Hypothesis G_rooted : follows (Rooted n) G.
Hypothesis x_safe : safe n rho G x.

Let bound t i := survival rho (n - 1) t i * spread n (x O).

(** After round t, the least value in B exceeds the greatest in A by at most w. *)
Definition gap_le (t : nat) (A B : nat -> bool) (w : Q) : Prop :=
  exists p q, member n A p /\ member n B q /\ x t q - x t p <= w.

(** The invariant: sets that must meet once they gain i members are at most [bound t i] apart. *)
Definition gaps_bounded (t : nat) : Prop :=
  forall i A B p q, member n A p -> member n B q -> (n < size n A + size n B + i)%nat ->
  gap_le t A B (bound t i).

Lemma gap_when_meeting t i A B : (exists r, member n A r /\ member n B r) ->
  gap_le t A B (bound t i).
Proof.
  intros (r & HA & HB). exists r, r. do 2 (split; trivial). unfold bound.
  pose proof (survival_nonneg rho (n - 1) ltac:(lra) t i).
  pose proof (spread_nonneg n (x O) some_process). nra.
Qed.

(** The spread is a gap between two sets of one process each. *)
Lemma spread_from_gaps t : gaps_bounded t -> spread n (x t) <= bound t (n - 1)%nat.
Proof.
  intros H. apply spread_le; trivial. intros q p Hq Hp.
  assert (HA : member n (Nat.eqb p) p) by (split; auto using Nat.eqb_refl).
  assert (HB : member n (Nat.eqb q) q) by (split; auto using Nat.eqb_refl).
  destruct (H (n - 1)%nat _ _ p q HA HB) as (p' & q' & [_ <-%Nat.eqb_eq] & [_ <-%Nat.eqb_eq] & ?);
    trivial.
  apply size_positive in HA, HB. lia.
Qed.

(** Heads: the gap of the sets that were heard. Tails: the whole spread. *)
Lemma gap_step t i A B :
  gap_le t (heard_by n (G (S t)) A) (heard_by n (G (S t)) B) (bound t i) ->
  spread n (x t) <= bound t (n - 1)%nat -> gap_le (S t) A B (bound (S t) (S i)).
Proof.
  intros (p' & q' & [Hp' HA] & [Hq' HB] & Hgap) Hspread.
  apply heard_by_spec in HA as (p & Hp & Hpp'), HB as (q & Hq & Hqq').
  exists p, q. do 2 (split; trivial).
  pose proof (safe_step n rho G x rho_range x_safe _ _ t p p' (valid_refl n _) (proj1 Hp) Hp' Hpp').
  pose proof (safe_step n rho G x rho_range x_safe _ _ t q q' (valid_refl n _) (proj1 Hq) Hq' Hqq').
  unfold spread at 1 in Hspread. unfold bound in *. cbn [survival]. nra.
Qed.

Lemma gaps_stay_bounded t : gaps_bounded t.
Proof.
  induction t as [|t IH]; intros [|i] A B p q Hp Hq Hsize;
    try (apply gap_when_meeting, large_sets_meet; lia).
  - exists p, q. do 2 (split; trivial). unfold bound. simpl.
    pose proof (spread_ge n (x O) q p (proj1 Hq) (proj1 Hp)). lra.
  - destruct (sets_meet_or_grow n _ A B p q (G_rooted t) Hp Hq); [now apply gap_when_meeting|].
    apply gap_step; [|now apply spread_from_gaps].
    apply IH with p q; auto using heard_by_self. lia.
Qed.
End Gaps.

Theorem rooted_contraction n rho G x :
  (0 < n)%nat -> 0 <= rho <= 1 # 2 -> follows (Rooted n) G -> safe n rho G x ->
  forall T, spread n (x T) <= no_run_chance rho (n - 1) T * spread n (x O).
Proof.
  intros Hn Hrho HG Hx T. rewrite no_run_recurrence.
  apply spread_from_gaps; trivial. now apply gaps_stay_bounded with G.
Qed.
