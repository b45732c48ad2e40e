(** Theorem 9: the decision time of amortized midpoint.
    The argument allows a rounding function, so that Quantized.v can share it. *)
From Coq Require Import Lia Lqa.
From Nonsplit Require Import Definitions Graphs ProductNonsplit Values Contraction.

Section Rounded.
Variables (n : nat) (round : Q -> Q) (G : pattern) (input : values).
Hypothesis G_rooted : follows (Rooted n) G.

Let x := rounded_midpoint n round G input.
Let m k p := m_of (state_of n round G input k p).
Let M k p := M_of (state_of n round G input k p).

Lemma state_step k p :
  let low := min_heard n (G (S k)) (m k) p in
  let high := max_heard n (G (S k)) (M k) p in
  state_of n round G input (S k) p =
  if (S k mod (n - 1) =? 0)%nat then reset (round ((low + high) / 2))
  else {| x_of := x k p; m_of := low; M_of := high |}.
Proof. cbn [state_of]. now rewrite !map_map. Qed.

(** [low] and [high] stay in the range of [y], and enclose all of [y] that is heard in [H]. *)
Definition encloses (H : graph) (y low high : values) : Prop :=
  valid n y low /\ valid n y high /\
  forall r p, (r < n)%nat -> (p < n)%nat -> edge H r p = true -> low p <= y r <= high p.

Lemma encloses_relay H H' y low high : encloses H y low high ->
  encloses (product n H H') y (min_heard n H' low) (max_heard n H' high).
Proof.
  intros (Hlow & Hhigh & Hedge). split; [|split].
  - intros p Hp. pose proof (heard_within n H' _ _ _ p Hlow Hp). lra.
  - intros p Hp. pose proof (heard_within n H' _ _ _ p Hhigh Hp). lra.
  - intros r p Hr Hp (q & Hq & Hrq & Hqp)%product_spec; trivial.
    pose proof (heard_between n H' low p q Hq Hqp). pose proof (heard_between n H' high p q Hq Hqp).
    specialize (Hedge r q Hr Hq Hrq). lra.
Qed.

Lemma encloses_ext H y low high low' high' : encloses H y low high ->
  (forall p, low' p = low p) -> (forall p, high' p = high p) -> encloses H y low' high'.
Proof.
  intros (Hlow & Hhigh & Hedge) El Eh.
  split; [|split]; [intros p|intros p|intros r p]; rewrite ?El, ?Eh; auto.
Qed.

Section MacroRound.
Hypothesis two_processes : (2 <= n)%nat.
Variable l : nat.
Let start := (l * (n - 1))%nat.

Lemma starts_reset p : state_of n round G input start p = reset (x start p).
Proof.
  assert (H : (start mod (n - 1) = 0)%nat) by (apply Nat.mod_mul; lia).
  unfold x, rounded_midpoint. destruct start; [reflexivity|]. now rewrite state_step, H.
Qed.

Lemma gathering j : (j < n - 1)%nat ->
  (forall p, x (start + j)%nat p = x start p) /\
  encloses (block n G start j) (x start) (m (start + j)) (M (start + j)).
Proof.
  induction j as [|j IH]; intros Hj.
  - rewrite Nat.add_0_r. split; trivial. apply encloses_ext with (x start) (x start).
    + split; [|split]; try apply valid_refl. intros r p _ _ <-%block_empty. lra.
    + intros p. unfold m. now rewrite starts_reset.
    + intros p. unfold M. now rewrite starts_reset.
  - destruct IH as [Hx IH]; [lia|].
    assert (E : (S (start + j) mod (n - 1) = S j)%nat).
    { symmetry. apply Nat.mod_unique with l; unfold start; lia. }
    rewrite Nat.add_succ_r. split.
    + intros p. unfold x at 1, rounded_midpoint. rewrite state_step, E. apply Hx.
    + apply encloses_ext with (1 := encloses_relay _ (G (S (start + j))) _ _ _ IH);
        intros p; [unfold m at 1|unfold M at 1]; now rewrite state_step, E.
Qed.

(** Before rounding, a macro-round halves the spread, because its graph is nonsplit. *)
Lemma macro_round : exists mid : values,
  (forall p, x (S l * (n - 1))%nat p = round (mid p)) /\
  valid n (x start) mid /\ spread n mid <= (1 # 2) * spread n (x start).
Proof.
  destruct (gathering (n - 2)) as [_ H]; [lia|]. set (k := (start + (n - 2))%nat) in *.
  apply (encloses_relay _ (G (S k))) in H as (Hlow & Hhigh & Hedge).
  exists (fun p => (min_heard n (G (S k)) (m k) p + max_heard n (G (S k)) (M k) p) / 2).
  split; [|split].
  - assert (E : (S k = S l * (n - 1))%nat) by (unfold k, start; lia).
    intros p. rewrite <- E. unfold x, rounded_midpoint. rewrite state_step.
    now replace (S k mod (n - 1))%nat with O by (rewrite E, Nat.mod_mul; lia).
  - intros p Hp. specialize (Hlow p Hp). specialize (Hhigh p Hp). rewrite half. lra.
  - pose proof (K_nonsplit_block n _ _ G start (product_nonsplit n) G_rooted) as Hnonsplit.
    replace (n - 1)%nat with (S (n - 2)) in Hnonsplit by lia.
    apply spread_le; [lia|]. intros p q Hp Hq.
    destruct (Hnonsplit p q Hp Hq) as (r & Hr & Hrp & Hrq).
    pose proof (Hedge r p Hr Hp Hrp). pose proof (Hedge r q Hr Hq Hrq).
    specialize (Hhigh p Hp). specialize (Hlow q Hq). unfold spread. rewrite !half. lra.
Qed.
End MacroRound.

Variables (eps : Q) (L : nat).
Hypothesis some_process : (0 < n)%nat.
Hypothesis eps_positive : 0 < eps.
Hypothesis input_spread : spread n input <= pow 2 L * eps.
Hypothesis round_keeps_range : forall v,
  minimum n input <= v <= maximum n input -> minimum n input <= round v <= maximum n input.
Hypothesis round_keeps_gaps : forall j u v,
  u - v <= pow 2 j * eps -> round u - round v <= pow 2 j * eps.

Lemma macro_valid l : (2 <= n)%nat -> valid n input (x (l * (n - 1))%nat).
Proof.
  intros Hn. induction l as [|l IH]; [apply valid_refl|].
  destruct (macro_round Hn l) as (mid & E & Hmid & _).
  intros p Hp. rewrite E. apply round_keeps_range. specialize (Hmid p Hp).
  destruct (extremes_attained n (x (l * (n - 1))%nat)) as (q & r & Hq%IH & Hr%IH & Eq & Er); trivial.
  rewrite Eq, Er in Hmid. lra.
Qed.

Lemma macro_spread : (2 <= n)%nat ->
  forall l j, (L <= l + j)%nat -> spread n (x (l * (n - 1))%nat) <= pow 2 j * eps.
Proof.
  intros Hn. induction l as [|l IH]; intros j Hj.
  - apply Qle_trans with (1 := input_spread), Qmult_le_compat_r; [|lra].
    rewrite !pow_2, <- Zle_Qle. apply Z.pow_le_mono_r; lia.
  - destruct (macro_round Hn l) as (mid & E & _ & Hmid).
    apply spread_le; trivial. intros p q Hp Hq. rewrite !E. apply round_keeps_gaps.
    specialize (IH (S j) ltac:(lia)). rewrite pow_S in IH.
    pose proof (spread_ge n mid p q Hp Hq). lra.
Qed.

Lemma rounded_decision_time : agrees_by n eps ((n - 1) * L) x.
Proof.
  intros k Hk. destruct (le_lt_dec 2 n) as [Hn|Hn].
  - assert (E : forall p, x k p = x (k / (n - 1) * (n - 1))%nat p).
    { destruct (gathering Hn (k / (n - 1)) (k mod (n - 1))) as [E _].
      - apply Nat.mod_upper_bound. lia.
      - intros p. rewrite <- E, Nat.mul_comm, <- Nat.div_mod by lia. reflexivity. }
    split; [|intros p; rewrite E; now apply macro_valid].
    apply spread_le; trivial. intros p q Hp Hq. rewrite !E.
    apply Qle_trans with (1 := spread_ge n _ p q Hp Hq).
    eapply Qle_trans; [apply (macro_spread Hn _ 0)|rewrite pow_0; lra].
    rewrite Nat.add_0_r. apply Nat.div_le_lower_bound; lia.
  - (* A lone process never updates, since k mod 0 = k. *)
    assert (E : forall p, x k p = input p).
    { clear Hk. induction k as [|k IH]; intros p; [reflexivity|].
      unfold x, rounded_midpoint. rewrite state_step. replace (n - 1)%nat with O by lia. apply IH. }
    split; [|intros p; rewrite E; apply valid_refl].
    apply spread_le; trivial. intros p q Hp Hq. replace q with p by lia. lra.
Qed.
End Rounded.

Lemma halvings_suffice n input eps : (0 < n)%nat -> 0 < eps -> within n 0 1 input ->
  spread n input <= pow 2 (ceil_log2 (/ eps)) * eps.
Proof.
  intros Hn Heps Hinput. pose proof (spread_within n input 0 1 Hn Hinput).
  pose proof (proj1 (ceil_log2_spec (/ eps) _) (le_n _)).
  assert (eps * / eps == 1) by (field; lra). nra.
Qed.

Theorem amortized_decision_time n G input eps :
  (0 < n)%nat -> 0 < eps -> follows (Rooted n) G -> within n 0 1 input ->
  agrees_by n eps ((n - 1) * ceil_log2 (/ eps)) (amortized_midpoint n G input).
Proof. intros. apply rounded_decision_time; auto using halvings_suffice. Qed.

(** The hypotheses can be met, and here the bound of 4 rounds is exact. *)
Example amortized_decision_time_example :
  let G := fun _ => chain in
  let x := amortized_midpoint 3 G (zero_at 0) in
  follows (Rooted 3) G /\ within 3 0 1 (zero_at 0) /\ ((3 - 1) * ceil_log2 (/ (1 # 4)) = 4)%nat /\
  spread 3 (x 3%nat) == 1 # 2 /\ spread 3 (x 4%nat) == 1 # 4.
Proof. split; [apply chain_rooted; lia|]. split; [apply zero_at_within|]. now vm_compute. Qed.
