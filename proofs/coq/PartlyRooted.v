(** Proposition 4 for Theorem 11: n-1 rooted rounds make a product nonsplit, whatever lies between
    them and however they fall into macro-rounds. *)
From Coq Require Import Lia.
From Nonsplit Require Import Definitions Graphs ProductNonsplit.
Local Open Scope nat_scope.

Lemma rooted_rounds_add n G k K K' :
  rooted_rounds n G k (K + K') = rooted_rounds n G k K + rooted_rounds n G (k + K) K'.
Proof. unfold rooted_rounds. now rewrite seq_app, filter_app, app_length. Qed.

Lemma rooted_is_partly_rooted n B G : follows (Rooted n) G -> partly_rooted n B B G.
Proof. intros HG l. now rewrite all_rounds_rooted. Qed.

Lemma block_split n G k K p : p < n -> forall K' q, q < n ->
  edge (block n G k (K + K')) p q = true ->
  exists r, r < n /\ edge (block n G k K) p r = true /\ edge (block n G (k + K) K') r q = true.
Proof.
  intros Hp. induction K' as [|K' IH]; intros q Hq H.
  - rewrite Nat.add_0_r in H. eauto using self_loop.
  - rewrite Nat.add_succ_r in H. apply product_spec in H as (s & Hs & Hps & Hsq); trivial.
    destruct (IH s Hs Hps) as (r & Hr & Hpr & Hrs). exists r. do 2 (split; trivial).
    apply product_spec; trivial. rewrite <- Nat.add_assoc. eauto.
Qed.

Lemma macro_block n B G l p : p < n -> forall L q, q < n ->
  edge (block n G (l * B) (L * B)) p q = true ->
  edge (block n (macro_pattern n B G) l L) p q = true.
Proof.
  intros Hp. induction L as [|L IH]; intros q Hq H; trivial.
  rewrite Nat.mul_succ_l in H. apply block_split in H as (r & Hr & Hpr & Hrq); trivial.
  apply product_spec; trivial. rewrite macro_pattern_S, Nat.mul_add_distr_r. eauto.
Qed.

Lemma partly_rooted_nonsplit n R B G l L : partly_rooted n R B G -> n - 1 <= L * R ->
  Nonsplit n (block n (macro_pattern n B G) l L).
Proof.
  intros HG HL p q Hp Hq.
  assert (Hcount : L * R <= rooted_rounds n G (l * B) (L * B)).
  { clear HL. induction L as [|L IH]; [lia|]. specialize (HG (l + L)).
    rewrite !Nat.mul_succ_l, rooted_rounds_add, <- Nat.mul_add_distr_r. lia. }
  pose proof (common_in_neighbor n (block n G (l * B) (L * B)) (block n G (l * B) (L * B)) p q) as H.
  destruct (meet_or_count n G p q Hp Hq (L * B) (l * B)) as [(r & ? & ? & ?)|];
    [|destruct H as (r & ? & ? & ?); [lia|]]; exists r; auto using macro_block.
Qed.
