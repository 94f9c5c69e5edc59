(** * A word is no longer than a branch of T(M), for a program M that tests once for each letter

    M is 17 nodes larger than t. The steps (if) on a branch are at most |M|^(3^(d+2)), which is a
    cube root of K_B's bound, so there is room for that. *)

From Coq Require Import Arith Lia List.
Import ListNotations.
From DLAL Require Import Statement Stratified Weight Reduction Depths Stratification Safety Tree
  Budget Time Checker WordReduction WordTyping WordNesting.

(** Each nested [if] is a step (if) still to come, on top of those that c has counted. *)
Lemma node_nests d m n env t : 2 <= m -> tree n env t ->
  forall c K k, node d m c K env t -> nests k (unfolded env t) -> c (S d) + k <= m ^ 3 ^ S (S d).
Proof.
  intros Hm. induction 1 as [|? ? ? ? ? L _ IH|? ? ? ? ? ? ? ? _ IH|? ? ? ? ? ? _ IH0 _ IH1 _ IH2];
    intros c K [|j] Node N; try (rewrite Nat.add_0_r; now eapply node_most; eauto).
  - now apply nests_bool in N.
  - rewrite <- (unfolded_h _ _ _ _ L) in N. eauto using node_h.
  - apply node_beta in Node as [_ Node]; auto. rewrite <- (IH _ _ (S j) Node); [unfold spend; lia|].
    rewrite unfolded_beta, sub_plug, sub_sput in *. eapply nests_beta, N.
  - pose proof (fun son => node_if _ _ Hm _ _ _ _ _ _ _ son Node) as Sons.
    assert (spend (S d) c (S d) = S (c (S d))) by (unfold spend, up_to; compare; lia).
    rewrite sub_plug in *. apply nests_if in N as [N|[N|N]];
      [eapply IH0 in N | eapply IH1 in N | eapply IH2 in N]; auto with datatypes; lia.
Qed.

Lemma program_nests d M k :
  program d M -> 2 <= size M -> (forall t, M = erase t -> nests k t) -> k <= size M ^ 3 ^ S (S d).
Proof.
  intros [n (t & -> & Typed & _)%stratify_closed] Size N.
  assert (Safe : safe d t) by eauto using program_safe.
  assert (Frugal : frugal (size (erase t)) (fun _ => False) t)
    by now apply (typed_frugal _ _ _ _ _ _ _ _ Typed).
  apply (node_nests d _ _ _ _ Size (root_tree _ _ Size _ Safe Frugal (le_n _)) (fun _ => 0)
           (fun _ => False)).
  - now apply root_node.
  - rewrite sub_id; auto.
Qed.

(** λx. if x then T else T *)
Definition test : term := Lam (If (Var 0) T T).

Lemma test_typed : typing 0 empty test (Bool ⊸ Bool).
Proof.
  pose (branch := weak [(0, In_Delta Bool)] b1_i).
  by_derivation (lolli_i (b_e (id 0 Bool) branch branch)).
Qed.

Lemma tests_nest w : forall t, steps (erase t) (spell test test F w) -> nests (length w) t.
Proof.
  induction w as [|b w IH]; intros t R; [apply N_none|].
  assert (steps (erase t) (If (spell test test F w) T T)) as (v & E & Red)%steps_erase
    by (apply (steps_trans _ _ _ R); destruct b; beta; constructor).
  apply (nests_reds _ _ _ Red). destruct v as [|[]| | |]; try easy. injection E as E _ _.
  apply N_if, IH. rewrite E. constructor.
Qed.

Lemma yields_size t w : yields t w -> 3 <= size t.
Proof.
  assert (Least : forall t, 1 <= size t) by (intros []; simpl; lia).
  assert (Back : forall t v, step t v -> 3 <= size t).
  { induction 1 as [t' u| u v| u v| | | | | |]; simpl; try lia; pose proof (Least u); lia. }
  intros [w' R|[] R]; inversion R; eauto; simpl; auto with arith.
Qed.

Theorem length_bound d n t w :
  typing d empty t (paras n W) -> yields t w -> length w <= size t ^ 3 ^ (d + 3).
Proof.
  intros H Y. set (M := App (Lam (apply (Var 0) [test; test; F])) t).
  assert (Size : size M = 17 + size t) by reflexivity.
  rewrite (program_nests d M (length w)); [| |lia|].
  - replace (d + 3) with (S (S (S d))) by lia. rewrite (Nat.pow_succ_r' 3 (S (S d))), Nat.pow_mul_r.
    apply Nat.pow_le_mono_l. apply yields_size in Y. rewrite Size. simpl. nia.
  - apply iterator_program with n; eauto using word_depth, test_typed.
  - intros M' E. apply tests_nest. rewrite <- E. beta. apply (yields_spell _ _ _ _ _ Y).
Qed.
