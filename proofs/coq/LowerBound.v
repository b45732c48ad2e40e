(** Theorem 6, corrected: the paper prints "alpha >" where its proof shows "alpha <". *)
From Coq Require Import Lia Lqa.
From Nonsplit Require Import Definitions Graphs Values Contraction.

Definition complete : graph := fun _ _ => true.
(** The complete graph, except that i hears nobody else. *)
Definition deaf (i : nat) : graph := fun _ q => negb (q =? i)%nat.

Lemma complete_nonsplit n : Nonsplit n complete.
Proof. intros p q Hp _. exists p. unfold edge, complete. now rewrite !orb_true_r. Qed.

Lemma deaf_nonsplit n i : (i < n)%nat -> Nonsplit n (deaf i).
Proof.
  intros Hi p q _ _. exists i. unfold edge, deaf.
  now rewrite (Nat.eqb_sym p), (Nat.eqb_sym q), !orb_negb_r.
Qed.

Section FirstRound.
Variables (n : nat) (alpha : Q) (A : algorithm).
Hypothesis two_processes : (2 <= n)%nat.
Hypothesis A_contracts : contracting_in n (Nonsplit n) alpha A.

Definition output (G : graph) : values := run n A (fun _ => G) (zero_at 0) 1%nat.

(** A deaf process cannot tell that the other inputs differ from its own. *)
Lemma deaf_keeps_input i : (i < n)%nat -> output (deaf i) i == zero_at 0 i.
Proof.
  intros Hi. set (same := fun _ : nat => zero_at 0 i).
  replace (output (deaf i) i) with (run n A (fun _ => deaf i) same 1%nat i).
  - destruct (A_contracts (fun _ => deaf i) same) as [Hvalid _].
    + intros k. now apply deaf_nonsplit.
    + intros p _. now apply (zero_at_within n).
    + specialize (Hvalid 1%nat i Hi).
      destruct (extremes_attained n same) as (p & q & _ & _ & Hmax & Hmin); [lia|].
      rewrite Hmax, Hmin in Hvalid. now apply Qle_antisym.
  - unfold output. cbn [run view_of]. do 2 f_equal. apply map_ext_in.
    intros q [_ Hq]%in_neighbors_spec. unfold edge, deaf in Hq.
    rewrite Nat.eqb_refl, orb_false_r in Hq. now apply Nat.eqb_eq in Hq as ->.
Qed.

Lemma outputs_close G p q : Nonsplit n G -> (p < n)%nat -> (q < n)%nat ->
  output G p - output G q <= alpha.
Proof.
  intros HG Hp Hq.
  destruct (A_contracts (fun _ => G) (zero_at 0) (fun _ => HG) (zero_at_within n 0)) as [_ H].
  specialize (H O). change (spread n (output G) <= alpha * spread n (zero_at 0)) in H.
  assert (1 <= spread n (zero_at 0)) by (apply (spread_ge n (zero_at 0) 1 0); lia).
  assert (spread n (zero_at 0) <= 1) by (apply (spread_within n _ 0 1), zero_at_within; lia).
  assert (E : spread n (zero_at 0) == 1) by lra. rewrite E in H.
  pose proof (spread_ge n (output G) p q Hp Hq). lra.
Qed.

(** Process 1 cannot tell [deaf 0] from [complete], nor process 0 [complete] from [deaf 1]. *)
Lemma chain_of_three : 1 # 3 <= alpha.
Proof.
  assert (output (deaf 0) 0%nat == 0) by (apply deaf_keeps_input; lia).
  assert (output (deaf 1) 1%nat == 1) by (apply deaf_keeps_input; lia).
  assert (output complete 1%nat - output (deaf 0) 0%nat <= alpha)
    by (apply (outputs_close (deaf 0) 1 0); [apply deaf_nonsplit|..]; lia).
  assert (output complete 0%nat - output complete 1%nat <= alpha)
    by (apply outputs_close; [apply complete_nonsplit|..]; lia).
  assert (output (deaf 1) 1%nat - output complete 0%nat <= alpha)
    by (apply (outputs_close (deaf 1) 1 0); [apply deaf_nonsplit|..]; lia).
  lra.
Qed.

(** Process 2 cannot tell [deaf 0] from [deaf 1]. *)
Lemma chain_of_two : (3 <= n)%nat -> 1 # 2 <= alpha.
Proof.
  intros Hn.
  assert (output (deaf 0) 0%nat == 0) by (apply deaf_keeps_input; lia).
  assert (output (deaf 1) 1%nat == 1) by (apply deaf_keeps_input; lia).
  assert (output complete 2%nat - output (deaf 0) 0%nat <= alpha)
    by (apply (outputs_close (deaf 0) 2 0); [apply deaf_nonsplit|..]; lia).
  assert (output (deaf 1) 1%nat - output complete 2%nat <= alpha)
    by (apply (outputs_close (deaf 1) 1 2); [apply deaf_nonsplit|..]; lia).
  lra.
Qed.
End FirstRound.

Theorem lower_bound_two alpha A : contracting_in 2 (Nonsplit 2) alpha A -> 1 # 3 <= alpha.
Proof. now apply chain_of_three. Qed.

Theorem lower_bound_many n alpha A :
  (3 <= n)%nat -> contracting_in n (Nonsplit n) alpha A -> 1 # 2 <= alpha.
Proof. intros Hn HA. apply (chain_of_two n alpha A); trivial. lia. Qed.

(** The algorithm that applies [rule] in each round to the values just heard. *)
Fixpoint iterate (rule : nat -> list Q -> Q) (v : view) : Q :=
  match v with
  | Input _ value => value
  | Heard p messages => rule p (map (iterate rule) messages)
  end.

Lemma run_iterate n rule G input k p :
  run n (iterate rule) G input (S k) p =
  rule p (map (run n (iterate rule) G input k) (in_neighbors n (G (S k)) p)).
Proof. cbn [run view_of iterate]. rewrite map_map. now destruct k. Qed.

Definition midpoint_rule (_ : nat) (heard : list Q) : Q := (lowest heard + highest heard) / 2.

(** Algorithm 1. *)
Definition two_process_rule (p : nat) (heard : list Q) : Q :=
  match p, heard with
  | O, [own; other] | S _, [other; own] => (1 # 3) * own + (2 # 3) * other
  | _, _ => hd 0 heard
  end.

(** Both bounds are attained, so neither theorem is vacuous. *)
Example lower_bound_many_attained n :
  (0 < n)%nat -> contracting_in n (Nonsplit n) (1 # 2) (iterate midpoint_rule).
Proof.
  intros Hn G input HG _.
  assert (Hsafe : safe n (1 # 2) G (run n (iterate midpoint_rule) G input)).
  { intros k p _. cbv zeta. rewrite run_iterate. generalize (run n (iterate midpoint_rule) G input k).
    intros x. unfold midpoint_rule. rewrite half. lra. }
  split.
  - apply safe_valid with (2 := Hsafe). lra.
  - apply nonsplit_contraction with (4 := Hsafe); trivial. lra.
Qed.

Example lower_bound_two_attained : contracting_in 2 (Nonsplit 2) (1 # 3) (iterate two_process_rule).
Proof.
  intros G input HG _. set (x := run 2 (iterate two_process_rule) G input).
  assert (Hstep : forall k a b, within 2 a b (x k) ->
    within 2 a b (x (S k)) /\ spread 2 (x (S k)) <= (1 # 3) * (b - a)).
  { intros k a b Hx. pose proof (Hx 0 ltac:(lia))%nat. pose proof (Hx 1 ltac:(lia))%nat.
    pose proof (proj2 (nonsplit_spec 2 _) (HG k)) as Hnonsplit.
    split; [intros [|[|p]] Hp|apply spread_le; [|intros [|[|p]] [|[|q]] Hp Hq]]; try lia;
      unfold x; rewrite !run_iterate; fold x; clearbody x; revert Hnonsplit;
      unfold nonsplit, in_neighbors, edge; simpl;
      destruct (G (S k) 0 1)%nat, (G (S k) 1 0)%nat; simpl; try discriminate; lra. }
  split; intros k.
  - induction k as [|k IH]; [apply valid_refl|now apply Hstep].
  - apply Hstep, valid_refl.
Qed.
