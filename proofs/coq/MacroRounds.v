(** Theorem 7: the decision time of the amortized version of any rho-safe algorithm. *)
From Coq Require Import Lia Lqa.
From Nonsplit Require Import Definitions Graphs ProductNonsplit Values Contraction AmortizedSafe.

(** Agreement in macro-rounds is agreement in rounds, since values rest in between. *)
Lemma agrees_in_rounds n rho B G x eps T : (0 < n)%nat -> (0 < B)%nat ->
  amortized_safe n rho B G x -> agrees_by n eps T (fun l => x (l * B)%nat) ->
  agrees_by n eps (B * T) x.
Proof.
  intros Hn HB [Hrest _] H k Hk.
  destruct (H (k / B)%nat) as [Hspread Hvalid]; [apply Nat.div_le_lower_bound; lia|].
  assert (E : forall p, (p < n)%nat -> x k p == x (k / B * B)%nat p).
  { intros p Hp. rewrite <- (Hrest _ (k mod B)) by (trivial; apply Nat.mod_upper_bound; lia).
    now rewrite Nat.mul_comm, <- Nat.div_mod by lia. }
  split; [|intros p Hp; rewrite E by trivial; now apply Hvalid].
  apply spread_le; trivial. intros p q Hp Hq. rewrite !E by trivial.
  now apply Qle_trans with (1 := spread_ge n _ p q Hp Hq).
Qed.

Lemma long_block_nonsplit n G k K : follows (Rooted n) G -> (n - 1 <= K)%nat ->
  Nonsplit n (block n G k K).
Proof.
  intros HG HK p q Hp Hq. destruct (meet_or_grow n G p q HG Hp Hq K k); trivial.
  apply common_in_neighbor. lia.
Qed.

(** The paper has B = n-1, and for T the least that will do: the ceiling of log(1/eps) to the base
    1/(1-rho). A greater B is its remark that an upper bound on n suffices. *)
Theorem amortized_safe_decision_time n rho B G x eps T :
  (0 < n)%nat -> (0 < B)%nat -> (n - 1 <= B)%nat -> 0 <= rho <= 1 # 2 ->
  follows (Rooted n) G -> amortized_safe n rho B G x ->
  within n 0 1 (x O) -> pow (1 - rho) T <= eps -> agrees_by n eps (B * T) x.
Proof.
  intros Hn HB Hlong Hrho HG Hx Hinput HT. apply agrees_in_rounds with rho G; trivial.
  apply nonsplit_decision_time with rho (macro_pattern n B G); trivial; [|apply Hx].
  intros l. now apply long_block_nonsplit.
Qed.

(** The hypotheses can be met, and here the bound of 3 * 2 rounds for eps = 1/4 is exact. *)
Example amortized_safe_decision_time_example :
  let G := fun _ => chain in
  let x := amortized_midpoint 4 G (zero_at 0) in
  follows (Rooted 4) G /\ amortized_safe 4 (1 # 2) 3 G x /\ within 4 0 1 (x O) /\
  pow (1 - (1 # 2)) 2 == 1 # 4 /\ spread 4 (x 5%nat) == 1 # 2 /\ spread 4 (x 6%nat) == 1 # 4.
Proof.
  split; [apply chain_rooted; lia|]. split; [apply (amortized_midpoint_safe 4); lia|].
  split; [apply zero_at_within|now vm_compute].
Qed.
