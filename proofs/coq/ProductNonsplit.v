(** Proposition 4: every product of n-1 rooted graphs is nonsplit. *)
From Coq Require Import Lia.
From Nonsplit Require Import Definitions Graphs.
Local Open Scope nat_scope.

Lemma rooted_rounds_S n G k K :
  rooted_rounds n G k (S K) = (if rooted n (G (S k)) then 1 else 0) + rooted_rounds n G (S k) K.
Proof. unfold rooted_rounds. simpl. now destruct (rooted n (G (S k))). Qed.

Lemma all_rounds_rooted n G K : follows (Rooted n) G -> forall k, rooted_rounds n G k K = K.
Proof.
  intros HG. induction K as [|K IH]; intros k; trivial.
  now rewrite rooted_rounds_S, IH, (proj2 (rooted_spec n _) (HG k)).
Qed.

(** Until p and q have a common in-neighbor, one of them misses the root and hears someone new.
    A round that is not rooted loses nothing. *)
Lemma meet_or_count n G p q : p < n -> q < n -> forall K k,
  (exists r, r < n /\ edge (block n G k K) r p = true /\ edge (block n G k K) r q = true) \/
  rooted_rounds n G k K + 2 <= in_degree n (block n G k K) p + in_degree n (block n G k K) q.
Proof.
  intros Hp Hq. induction K as [|K IH]; intros k.
  - right. apply (Nat.add_le_mono 1 _ 1); now apply in_degree_positive.
  - destruct (IH (S k)) as [(r & Hr & Hrp & Hrq)|Hsum].
    { left. exists r. auto using block_keeps. }
    pose proof (in_degree_keeps n G k K p). pose proof (in_degree_keeps n G k K q).
    rewrite rooted_rounds_S. destruct (rooted n (G (S k))) eqn:HG; [|right; lia].
    apply rooted_spec in HG as (r & Hr & Hroot).
    destruct (edge (block n G (S k) K) r p) eqn:Hrp;
      [destruct (edge (block n G (S k) K) r q) eqn:Hrq|].
    + left. exists r. auto using block_keeps.
    + right. pose proof (in_degree_grows n G k K r q Hq (Hroot q Hq) Hrq). lia.
    + right. pose proof (in_degree_grows n G k K r p Hp (Hroot p Hp) Hrp). lia.
Qed.

Lemma meet_or_grow n G p q : follows (Rooted n) G -> p < n -> q < n -> forall K k,
  (exists r, r < n /\ edge (block n G k K) r p = true /\ edge (block n G k K) r q = true) \/
  K + 2 <= in_degree n (block n G k K) p + in_degree n (block n G k K) q.
Proof.
  intros HG Hp Hq K k. pose proof (meet_or_count n G p q Hp Hq K k) as H.
  now rewrite all_rounds_rooted in H.
Qed.

Theorem product_nonsplit n : K_nonsplit n (n - 1) (Rooted n).
Proof.
  intros G HG p q Hp Hq. destruct (meet_or_grow n G p q HG Hp Hq (n - 1) 0); trivial.
  apply common_in_neighbor. lia.
Qed.

Lemma K_nonsplit_block n K N G k : K_nonsplit n K N -> follows N G -> Nonsplit n (block n G k K).
Proof.
  intros HN HG. rewrite block_shift. apply HN. intros i. rewrite Nat.add_succ_r. apply HG.
Qed.

(** The hypothesis can be met, and n-2 graphs would not do. *)
Example product_nonsplit_example :
  let G := fun _ => chain in
  follows (Rooted 4) G /\ nonsplit 4 (block 4 G 0 3) = true /\ nonsplit 4 (block 4 G 0 2) = false.
Proof. split; [apply chain_rooted; lia|now split]. Qed.
