(** Theorem 11. Both of its cases have N-1 rooted rounds in each macro-round of B rounds:
    B = n-1 if some graphs are not rooted, and B = N-1 if N is an estimate of n. *)
From Coq Require Import Lia Lqa.
From Nonsplit Require Import Definitions Graphs ProductNonsplit Values Contraction.
From Nonsplit Require Import AmortizedSafe MacroRounds PartlyRooted.

Theorem ceil_div_spec a b L : (0 < b -> ceil_div a b <= L <-> a <= L * b)%nat.
Proof.
  intros Hb. unfold ceil_div. pose proof (Nat.div_mod (a + b - 1) b ltac:(lia)).
  pose proof (Nat.mod_upper_bound (a + b - 1) b ltac:(lia)). nia.
Qed.

Theorem resilient_contraction n N rho B G x :
  (0 < n)%nat -> (2 <= N)%nat -> 0 <= rho <= 1 # 2 ->
  partly_rooted n (N - 1) B G -> amortized_safe n rho B G x ->
  let L := ceil_div (n - 1) (N - 1) in
  forall l, spread n (x ((l + L) * B)%nat) <= (1 - pow rho L) * spread n (x (l * B)%nat).
Proof.
  intros Hn HN Hrho HG [_ Hx] L l. apply (block_contraction n rho _ _ Hrho Hx l L Hn).
  apply partly_rooted_nonsplit with (1 := HG), ceil_div_spec; [lia|trivial].
Qed.

Theorem resilient_decision_time n N rho B G x eps T :
  (0 < n)%nat -> (2 <= N)%nat -> 0 <= rho <= 1 # 2 ->
  partly_rooted n (N - 1) B G -> amortized_safe n rho B G x -> within n 0 1 (x O) ->
  let L := ceil_div (n - 1) (N - 1) in
  pow (1 - pow rho L) T <= eps -> agrees_by n eps (B * (L * T)) x.
Proof.
  intros Hn HN Hrho HG Hx Hinput L HT.
  assert (HB : (0 < B)%nat) by (specialize (HG O); destruct B; [cbn in HG|]; lia).
  assert (Hspread : spread n (x (L * T * B)%nat) <= pow (1 - pow rho L) T).
  { clear HT. induction T as [|T IH].
    - rewrite Nat.mul_0_r. now apply (spread_within n _ 0 1).
    - pose proof (resilient_contraction n N rho B G x Hn HN Hrho HG Hx (L * T)%nat) as H.
      fold L in H. pose proof (pow_le_1 rho L ltac:(lra)). rewrite Nat.mul_succ_r, pow_S. nra. }
  apply agrees_in_rounds with rho G; trivial. destruct Hx as [_ Hx].
  intros l Hl. split; [|apply (safe_valid n rho _ _ Hrho Hx)].
  pose proof (safe_within n rho _ _ Hrho Hx _ _ (L * T) (l - L * T) (valid_refl n _)) as H.
  replace (L * T + (l - L * T))%nat with l in H by lia.
  apply spread_within in H; trivial. unfold spread in Hspread. lra.
Qed.

(** The second case, spelled out. *)
Theorem wrong_estimate_decision_time n N rho G x eps T :
  (0 < n)%nat -> (2 <= N)%nat -> 0 <= rho <= 1 # 2 ->
  follows (Rooted n) G -> amortized_safe n rho (N - 1) G x -> within n 0 1 (x O) ->
  let L := ceil_div (n - 1) (N - 1) in
  pow (1 - pow rho L) T <= eps -> agrees_by n eps ((N - 1) * (L * T)) x.
Proof. intros. apply resilient_decision_time with rho G; auto using rooted_is_partly_rooted. Qed.

(** * The paper's O(L rho^-L log(1/eps)) macro-rounds *)

Lemma bernoulli a m : 0 <= a <= 1 -> pow (1 - a) m * (1 + inject_Z (Z.of_nat m) * a) <= 1.
Proof.
  intros Ha. induction m as [|m IH]; [rewrite pow_0; simpl (inject_Z _); unfold inject_Z; lra|].
  rewrite pow_S, Nat2Z.inj_succ, <- Z.add_1_r, inject_Z_plus. change (inject_Z 1) with 1.
  assert (0 <= inject_Z (Z.of_nat m)) by (rewrite <- (Zle_Qle 0); lia).
  set (c := inject_Z _) in *. pose proof (pow_nonneg (1 - a) m ltac:(lra)).
  assert ((1 - a) * (1 + (c + 1) * a) <= 1 + c * a) by nra. nra.
Qed.

(** Any 1/a contractions by 1-a halve. *)
Lemma contractions_suffice a m eps : 0 < a <= 1 -> / a <= inject_Z (Z.of_nat m) -> 0 < eps ->
  pow (1 - a) (m * ceil_log2 (/ eps)) <= eps.
Proof.
  intros Ha Hm Heps.
  assert (Hhalf : pow (1 - a) m <= 1 # 2).
  { pose proof (bernoulli a m ltac:(lra)). assert (a * / a == 1) by (field; lra).
    pose proof (pow_nonneg (1 - a) m ltac:(lra)).
    assert (1 <= inject_Z (Z.of_nat m) * a) by nra. nra. }
  assert (H : forall j, pow (1 - a) (m * j) * pow 2 j <= 1).
  { induction j as [|j IH]; [rewrite Nat.mul_0_r; apply Qle_refl|].
    rewrite Nat.mul_succ_r, pow_add, pow_S. pose proof (pow_nonneg (1 - a) m ltac:(lra)). nra. }
  pose proof (proj1 (ceil_log2_spec (/ eps) _) (le_n _)). set (j := ceil_log2 _) in *.
  specialize (H j). pose proof (pow_nonneg (1 - a) (m * j) ltac:(lra)).
  assert (eps * / eps == 1) by (field; lra). assert (1 <= eps * pow 2 j) by nra. nra.
Qed.

Theorem resilient_decision_time_explicit n N rho B G x eps :
  (0 < n)%nat -> (2 <= N)%nat -> 0 < rho <= 1 # 2 -> 0 < eps ->
  partly_rooted n (N - 1) B G -> amortized_safe n rho B G x -> within n 0 1 (x O) ->
  let L := ceil_div (n - 1) (N - 1) in
  agrees_by n eps (B * (L * (Z.to_nat (Qceiling (/ pow rho L)) * ceil_log2 (/ eps)))) x.
Proof.
  intros Hn HN Hrho Heps HG Hx Hinput L. apply resilient_decision_time with rho G; trivial; [lra|].
  fold L. apply contractions_suffice; trivial.
  - split; [now apply Qpower.Qpower_0_lt|apply pow_le_1; lra].
  - apply Qle_trans with (1 := Qle_ceiling _). rewrite <- Zle_Qle. lia.
Qed.

(** Both examples meet the hypotheses with L = 2, and need all B * L rounds to reach 1 - rho^L. *)
Example wrong_estimate_example :
  let G := fun _ => chain in
  let x := fun k => midpoint 5 (macro_pattern 5 2 G) (zero_at 0) (k / 2) in
  follows (Rooted 5) G /\ amortized_safe 5 (1 # 2) (3 - 1) G x /\ within 5 0 1 (x O) /\
  ceil_div (5 - 1) (3 - 1) = 2%nat /\
  spread 5 (x 3%nat) == 1 /\ spread 5 (x 4%nat) == 1 - pow (1 # 2) 2.
Proof.
  split; [apply chain_rooted; lia|]. split; [apply amortized_version_safe, midpoint_safe; lia|].
  split; [apply zero_at_within|now vm_compute].
Qed.

Example partly_rooted_example :
  let G : pattern := fun k => if Nat.odd k then chain else fun _ _ => false in
  let x := amortized_midpoint 3 G (zero_at 0) in
  partly_rooted 3 (2 - 1) (3 - 1) G /\ amortized_safe 3 (1 # 2) (3 - 1) G x /\ within 3 0 1 (x O) /\
  rooted 3 (G 2%nat) = false /\ ceil_div (3 - 1) (2 - 1) = 2%nat /\
  spread 3 (x 3%nat) == 1 /\ spread 3 (x 4%nat) == 1 - pow (1 # 2) 2.
Proof.
  split.
  { intros l. simpl (_ - _)%nat. rewrite rooted_rounds_S, Nat.odd_succ, Nat.even_mul, orb_true_r.
    apply (Nat.le_add_r 1). }
  split; [apply amortized_midpoint_safe; lia|]. split; [apply zero_at_within|now vm_compute].
Qed.
