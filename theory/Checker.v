(** * A checker for derivations, which [:export coq] writes for

    It is proved sound, so nothing here is trusted: what comes out is a proof of [typing], or of
    [sequential_typing]. *)

From Coq Require Import Arith Lia List Bool.
Import ListNotations.
From DLAL Require Import Statement Spread.
From DLAL Require Export Contexts.

(** The rules of Figure 1, each with what its premises do not determine. *)
Inductive derivation :=
| id (x : nat) (A : type)
| lolli_i (D : derivation)
| lolli_e (D1 D2 : derivation)
| implies_i (D : derivation)
| implies_e (D1 D2 : derivation)
| weak_one (x : nat) (a : assumption) (D : derivation)
| cntr (x : nat) (D : derivation)
| para_i (into_gamma : list nat) (D : derivation)
| para_e (D1 D2 : derivation)
| para_e_star (D1 D2 : derivation)
| all_i (D : derivation)
| all_e (B : type) (D : derivation)
| b0_i
| b1_i
| b_e (D0 D1 D2 : derivation)
| lemma {mode d t A} (proof : provable mode d empty t A).

Definition weak (added : list (nat * assumption)) (D : derivation) : derivation :=
  fold_right (fun '(x, a) => weak_one x a) D added.

Definition term_eq (t u : term) : {t = u} + {t <> u}.
Proof. repeat decide equality. Defined.

Fixpoint boolean (A : type) : bool :=
  match A with Bool => true | § A => boolean A | _ => false end.

Lemma boolean_sound A : boolean A = true -> exists n, A = paras n Bool.
Proof. induction A; try easy; [intros [n ->]%IHA; now exists (S n) | now exists 0]. Qed.

(** ** The judgement that a derivation ends in *)

Definition judgement : Type := nat * list assumption * term * type.

Local Notation "'get' p <- a ;; b" := (match a with Some p => b | _ => None end)
  (at level 200, p pattern, a at level 100, b at level 200, only parsing).
Local Notation "'need' a ;; b" := (if a then b else None)
  (at level 200, a at level 100, b at level 200, only parsing).

Fixpoint conclusion (mode : discipline) (D : derivation) : option judgement :=
  match D with
  | id x A => Some (0, singleton x (In_Delta A), Var x, A)
  | lolli_i D =>
      get (d, l, t, B) <- conclusion mode D ;;
      match l with In_Delta A :: l => Some (d, l, Lam t, A ⊸ B) | _ => None end
  | implies_i D =>
      get (d, l, t, B) <- conclusion mode D ;;
      match l with In_Gamma A :: l => Some (d, l, Lam t, A ⇒ B) | _ => None end
  | lolli_e D1 D2 =>
      get (d1, l1, t, A ⊸ B) <- conclusion mode D1 ;; get (d2, l2, u, A') <- conclusion mode D2 ;;
      need type_eq A A' ;; need disjoint l1 l2 ;; Some (max d1 d2, union l1 l2, App t u, B)
  | implies_e D1 D2 =>
      get (d1, l1, t, A ⇒ B) <- conclusion mode D1 ;; get (d2, l2, u, A') <- conclusion mode D2 ;;
      need type_eq A A' ;;
      match a_linear 0 l2 with
      | None => need equal l2 [] ;; Some (max d1 (S d2), l1, App t u, B)
      | Some (z, Z) =>
          need equal l2 (singleton z (In_Delta Z)) ;; need disjoint l1 (singleton z (In_Gamma Z)) ;;
          Some (max d1 (S d2), union l1 (singleton z (In_Gamma Z)), App t u, B)
      end
  | weak_one x a D =>
      get (d, l, t, A) <- conclusion mode D ;;
      need disjoint l (singleton x a) ;; Some (d, union l (singleton x a), t, A)
  | cntr x D =>
      get (d, In_Gamma A :: In_Gamma A' :: l, t, B) <- conclusion mode D ;;
      need type_eq A A' ;; need disjoint l (singleton x (In_Gamma A)) ;;
      Some (d, union l (singleton x (In_Gamma A)), subst (Var x .: Var x .: Var) t, B)
  | para_i into_gamma D =>
      get (d, l, t, A) <- conclusion mode D ;;
      need every (fun _ => is_door) (outside into_gamma 0 l) l ;;
      Some (S d, outside into_gamma 0 l, t, § A)
  | para_e D1 D2 =>
      get (d1, l1, u, § A) <- conclusion mode D1 ;;
      get (d2, In_Delta A' :: l2, t, B) <- conclusion mode D2 ;;
      need type_eq (§ A) A' ;; need disjoint l1 l2 ;; Some (max d1 d2, union l1 l2, put t u, B)
  | para_e_star D1 D2 =>
      get (d1, l1, u, § A) <- conclusion mode D1 ;;
      get (d2, In_Delta A' :: l2, t, B) <- conclusion mode D2 ;;
      need type_eq (§ A) A' ;; need every (may_share mode (put t u)) l1 l2 ;;
      Some (max d1 d2, union l1 l2, put t u, B)
  | all_i D =>
      get (d, l, t, A) <- conclusion mode D ;;
      let outer := map (map_type (rename_type pred)) l in
      need equal l (map (map_type (rename_type S)) outer) ;; Some (d, outer, t, All A)
  | all_e B D => get (d, l, t, All A) <- conclusion mode D ;; Some (d, l, t, instance A B)
  | b0_i => Some (0, [], F, Bool)
  | b1_i => Some (0, [], T, Bool)
  | b_e D0 D1 D2 =>
      get (d0, l, M0, A0) <- conclusion mode D0 ;;
      get (d1, l1, M1, A) <- conclusion mode D1 ;; get (d2, l2, M2, A') <- conclusion mode D2 ;;
      need boolean A0 ;; need type_eq A A' ;; need equal l1 l ;; need equal l2 l ;;
      need may_branch mode M0 M1 M2 l ;; Some (max d0 (max d1 d2), l, If M0 M1 M2, A)
  | @lemma proved d t A _ =>
      match mode, proved with Sequential, Unrestricted => None | _, _ => Some (d, [], t, A) end
  end.

Lemma typing_agree {mode} d C C' t A :
  provable mode d C t A -> (forall x, C x = C' x) -> provable mode d C' t A.
Proof. intros H E. apply (Weak _ _ _ empty _ _ H). left. auto. Qed.

Definition holds mode '((d, l, t, A) : judgement) : Prop := provable mode d (context_of l) t A.

(** Follows the one way through [conclusion] that ends in a judgement. *)
Lemma conclusion_sound {mode} D : forall j, conclusion mode D = Some j -> holds mode j.
Proof.
  induction D; intros j E; cbn [conclusion] in E;
    repeat match goal with
      | IH : forall j, conclusion _ ?D = Some j -> _ |- _ =>
          destruct (conclusion mode D) as [[[[? ?] ?] ?]|];
          [specialize (IH _ eq_refl); simpl in IH | clear IH]
      end;
    repeat match type of E with
      | match ?x with _ => _ end = _ => destruct x eqn:?; try discriminate E
      end;
    try discriminate E;
    injection E as <-; subst; cbn [holds].
  - apply (typing_agree _ _ _ _ _ (Id x A)). intros. now rewrite context_of_singleton.
  - now apply Lolli_i.
  - eauto using Lolli_e, disjoint_sound.
  - now apply Implies_i.
  - eapply Implies_e; eauto using join_singleton. apply (typing_agree _ _ _ _ _ IHD2).
    intros. rewrite <- context_of_singleton. now apply equal_sound.
  - eapply Implies_e_closed; eauto. apply (typing_agree _ _ _ _ _ IHD2).
    now apply (equal_sound _ []).
  - eauto using Weak, disjoint_sound.
  - apply (Cntr _ _ _ _ _ _ _ IHD). now apply join_singleton.
  - apply (Para_i _ _ _ _ _ IHD). intros x.
    destruct (every_sound _ _ _ Heqb x) as [Door|[-> ->]]; [|constructor].
    destruct (context_of (outside _ _ _) x) as [| |[]]; try easy; apply same_eq in Door as ->;
      constructor.
  - eauto using Para_e, disjoint_sound.
  - apply (Para_e_star _ _ _ _ _ _ _ _ _ IHD1 IHD2). intros z. rewrite context_of_union.
    apply may_share_sound, (every_sound _ _ _ Heqb).
  - apply All_i, (typing_agree _ _ _ _ _ IHD). intros x.
    now rewrite (equal_sound _ _ Heqb), context_of_map.
  - now apply All_e.
  - apply B0_i.
  - apply B1_i.
  - apply boolean_sound in Heqb as [k ->].
    eapply B_e; eauto using typing_agree, equal_sound, may_branch_sound.
  - now apply provable_typing in proof.
  - easy.
Qed.

Definition derives mode (D : derivation) (d : nat) l (t : term) (A : type) : bool :=
  match conclusion mode D with
  | Some (d', l', t', A') =>
      (d' =? d) && equal l' l && (if term_eq t' t then true else false) &&
        if type_eq A' A then true else false
  | None => false
  end.

Theorem derives_sound {mode} l D d t A :
  derives mode D d l t A = true -> provable mode d (context_of l) t A.
Proof.
  unfold derives. destruct (conclusion mode D) as [[[[d' l'] t'] A']|] eqn:E; [|easy].
  destruct term_eq, type_eq; rewrite !andb_true_iff, Nat.eqb_eq; intros [[[]]]; try easy. subst.
  apply (typing_agree _ _ _ _ _ (conclusion_sound _ _ E)). now apply equal_sound.
Qed.

(** Proves [typing d (context_of l) t A], or the same with [empty] or [sequential_typing]. *)
Ltac by_derivation D :=
  (apply (derives_sound [] D) || apply (derives_sound _ D)); vm_compute; reflexivity.
