(** Quantized amortized midpoint reaches 1/Q in (n-1) * ceil(log2 Q) rounds.
    This sharpens the bound of Theorem 12, (n-1) * (floor(log2 (Q-2)) + 2). *)
From Coq Require Import Lia Lqa.
From Nonsplit Require Import Definitions Graphs Values Amortized.

Lemma grid_point z den : z # den == inject_Z z * (1 # den).
Proof. unfold Qeq. simpl. lia. Qed.

Lemma grid_step den : 0 < 1 # den /\ 0 < Zpos den # 1 /\ (Zpos den # 1) * (1 # den) == 1.
Proof. repeat split. unfold Qeq. simpl. lia. Qed.

Definition to_integer (d : direction) : Q -> Z :=
  match d with Down => Qfloor | Up => Qceiling end.

Lemma quantize_to_integer d den v : quantize d den v = to_integer d (v * (Zpos den # 1)) # den.
Proof. now destruct d. Qed.

Lemma to_integer_gap d u v w : u - v <= inject_Z w -> (to_integer d u - to_integer d v <= w)%Z.
Proof.
  intros H. apply Z.lt_succ_r. rewrite Zlt_Qlt.
  pose proof (Qfloor_le u). pose proof (Qlt_floor v).
  pose proof (Qceiling_lt u). pose proof (Qle_ceiling v).
  unfold Z.succ, Z.sub in *. rewrite !inject_Z_plus, ?inject_Z_opp in *.
  change (inject_Z 1) with 1 in *. destruct d; cbn [to_integer]; lra.
Qed.

(** Rounding does not widen a gap past a multiple of 1/Q, so its errors do not add up. *)
Lemma quantize_gap d den u v w :
  u - v <= w # den -> quantize d den u - quantize d den v <= w # den.
Proof.
  rewrite !quantize_to_integer, (grid_point w), !(grid_point (to_integer _ _)).
  destruct (grid_step den) as (Hstep & Hden & Hinverse).
  generalize dependent (1 # den). generalize dependent (Zpos den # 1). intros q Hq s Hs Hqs H.
  assert (Hgap : u * q - v * q <= inject_Z w).
  { assert (inject_Z w * (q * s) == inject_Z w) by (rewrite Hqs; ring). nra. }
  apply (to_integer_gap d) in Hgap. unfold Z.sub in Hgap.
  rewrite Zle_Qle, inject_Z_plus, inject_Z_opp in Hgap. nra.
Qed.

Lemma quantize_fixes_grid d den z : quantize d den (z # den) == z # den.
Proof.
  assert (E : (z # den) * (Zpos den # 1) == inject_Z z) by (unfold Qeq; simpl; lia).
  destruct d; unfold quantize.
  - now rewrite (Qfloor_comp _ _ E), Qfloor_Z.
  - now rewrite (Qceiling_comp _ _ E), Qceiling_Z.
Qed.

Lemma quantize_monotone d den u v : u <= v -> quantize d den u <= quantize d den v.
Proof.
  intros H. pose proof (quantize_gap d den u v 0) as Hgap.
  assert (E : 0 # den == 0) by reflexivity. rewrite E in Hgap. lra.
Qed.

Theorem quantized_decision_time n d den G input :
  (0 < n)%nat -> follows (Rooted n) G -> within n 0 1 input -> on_grid n den input ->
  agrees_by n (1 # den) ((n - 1) * ceil_log2 (Zpos den # 1)) (quantized_midpoint n d den G input).
Proof.
  intros Hn HG Hinput Hgrid. apply rounded_decision_time; trivial.
  - reflexivity.
  - now apply (halvings_suffice n input (1 # den)).
  - destruct (extremes_attained n input Hn) as (p & q & Hp & Hq & -> & ->).
    destruct (Hgrid p Hp) as [b Hb], (Hgrid q Hq) as [a Ha]. intros v. rewrite Ha, Hb.
    rewrite <- (quantize_fixes_grid d den a) at 2. rewrite <- (quantize_fixes_grid d den b) at 2.
    split; now apply quantize_monotone.
  - intros j u v. rewrite pow_2, <- grid_point. apply quantize_gap.
Qed.

Theorem quantized_bound_is_sharper den : (3 <= Zpos den)%Z ->
  (Z.of_nat (ceil_log2 (Zpos den # 1)) <= Z.log2 (Zpos den - 2) + 2)%Z.
Proof.
  intros H. unfold ceil_log2. change (Zpos den # 1) with (inject_Z (Zpos den)).
  rewrite Qceiling_Z, Z2Nat.id by apply Z.log2_up_nonneg.
  pose proof (Z.log2_spec (Zpos den - 2)) as Hlog. pose proof (Z.log2_nonneg (Zpos den - 2)).
  apply Z.log2_up_le_pow2; [lia|].
  rewrite Z.pow_succ_r in Hlog by trivial. rewrite Z.pow_add_r; lia.
Qed.

(** The hypotheses can be met, and here the bound of 4 rounds is exact in both directions. *)
Example quantized_decision_time_example d :
  let G := fun _ => chain in
  let x := quantized_midpoint 3 d 4 G (zero_at 0) in
  follows (Rooted 3) G /\ within 3 0 1 (zero_at 0) /\ on_grid 3 4 (zero_at 0) /\
  ((3 - 1) * ceil_log2 4 = 4)%nat /\ spread 3 (x 3%nat) == 1 # 2 /\ spread 3 (x 4%nat) == 1 # 4.
Proof.
  split; [apply chain_rooted; lia|]. split; [apply zero_at_within|]. split.
  - intros [|p] _; [now exists 0%Z|now exists 4%Z].
  - destruct d; now vm_compute.
Qed.
